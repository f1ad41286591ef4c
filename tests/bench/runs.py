"""Runs risray and its peers, and says how long they took and how good the result is."""

import csv
import json
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import peers

MPIRUN = ["mpirun", "--oversubscribe", "--allow-run-as-root", "--bind-to", "none", "-n"]


@dataclass
class Run:
    seconds: float
    mebibytes: float

    def __str__(self):
        return f"{self.seconds:.3g} s, {self.mebibytes:.0f} MiB"


def in_turns(*timings, turns):
    """The median of each. Taking turns spreads the machine's slow spells over all of them."""
    rounds = [[timing() for timing in timings] for _ in range(turns)]
    return [
        Run(statistics.median(run.seconds for run in runs), max(run.mebibytes for run in runs))
        for runs in zip(*rounds, strict=True)
    ]


def peer(requirement, **job):
    command = [peers.python_with(requirement), Path(__file__).with_name("peer_runs.py")]
    result = subprocess.run(command, input=json.dumps(job), stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(result.stdout.splitlines()[-1])


class Folder:
    """Holds the results of the last run."""

    def __init__(self, path):
        self.path = Path(path)

    def _file_of(self, scene):
        return scene if isinstance(scene, Path) else peers.write_scene(self.path / "scene.yaml", **scene)

    def run(self, command, scene, *flags, ranks=None, program=peers.RISRAY):
        """The whole process. `scene` is a file or its keys, and with --csv nothing else is written."""
        scene_file = self._file_of(scene)
        output = [] if "--csv" in flags else ["-o", self.path]
        launcher = [*MPIRUN, str(ranks)] if ranks else []
        timed = ["/usr/bin/time", "-f", "%M", *launcher, program, command, scene_file, *output, *flags]
        start = time.perf_counter()
        result = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
        return Run(time.perf_counter() - start, int(result.stderr.split()[-1]) / 1024)

    def bench(self, program, scene, *flags):
        command = [peers.RISRAY.with_name(program), self._file_of(scene), *flags]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def trace(self, scene, mode):
        """The words that tracing_bench prints."""
        return self.bench("tracing_bench", scene, mode).split()

    def layer(self, name="power_dbm"):
        return np.load(self.path / f"{name}.npy")

    def links(self, field):
        with (self.path / "links.csv").open() as file:
            return np.array([float(link[field] or "-inf") for link in csv.DictReader(file)])

    def stated_error(self):
        summary = json.loads((self.path / "summary.json").read_text())
        return f"error {summary['median_error_db']:.2g} / {summary['p95_error_db']:.2g} dB"

    def agreement(self, scene):
        """The last map's stated error, and how it compares with links to 300 of the cells that it reaches."""
        power, stated, grid, error = self.layer(), self.layer("error_db"), scene["map"], self.stated_error()
        cells = np.random.default_rng(1).choice(np.argwhere(np.isfinite(power)), 300)
        centres = grid["area"][0] + (cells[:, ::-1] + 0.5) * grid["cell"]
        self.run("link", {**scene, "receivers": [{"position": [x, y, 1.5]} for x, y in centres.tolist()]})
        rows, columns = cells.T
        levels = self.links("incoherent_dbm").reshape(-1, len(cells))
        best = levels.argmax(axis=0), np.arange(len(cells))
        apart = np.abs(levels[best] - power[rows, columns])
        allowed = (
            np.hypot(stated[rows, columns], self.links("error_db").reshape(levels.shape)[best]) + 1e-4
        )  # the CSV's digits
        return f"{error}; {np.mean(apart <= allowed):.0%} within it of link, at worst {apart.max():.2g} dB"
