"""risray against Sionna on the same cores, and against itself as work grows. docs/performance.md has the results.

./run bench [--runs N] [GROUP ...]
"""

import argparse
import copy
import csv
import json
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import peers

peers.continue_with("sionna-rt")

import numpy as np  # noqa: E402
from measure import MUNICH, RAYS, ROOM, grid_city, run  # noqa: E402

TRANSMITTERS = {"street level": [45, 90, 6], "above the roofs": [8.5, 21, 45]}
RANDOM = np.random.default_rng(1)


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def ratio_row(name, seconds, base, error):
    row(name, f"{seconds:.2f} s", f"{base:.2f} s", f"{seconds / base:.2f}x the time", error)


def in_turns(*timings, turns=5):
    """The median of each. Taking turns spreads the machine's slow spells over all of them."""
    rounds = [[timing() for timing in timings] for _ in range(turns)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def processor_ticks():
    """All of them, and those that a virtual machine's host gave to others."""
    ticks = [int(word) for word in Path("/proc/stat").read_text().split()[1:9]]
    return np.array([sum(ticks), ticks[7]])


class Bench:
    def __init__(self, folder, runs):
        self.folder, self.runs = Path(folder), runs

    def ours(self, command, scene, *flags):
        """The whole process: median seconds, and peak MiB."""
        results = [run(command, scene, self.folder, *flags) for _ in range(3)]
        return statistics.median(seconds for seconds, _ in results), max(memory for _, memory in results)

    def peer(self, requirement, **job):
        command = [peers.python_with(requirement), Path(__file__).with_name("peer_runs.py")]
        result = subprocess.run(
            command, input=json.dumps({**job, "runs": self.runs}), stdout=subprocess.PIPE, text=True, check=True
        )
        return json.loads(result.stdout.splitlines()[-1])

    def power(self):
        return np.load(self.folder / "power_dbm.npy")

    def links(self, field):
        with (self.folder / "links.csv").open() as file:
            return np.array([float(link[field] or "-inf") for link in csv.DictReader(file)])

    def agreement(self, scene):
        """The map that was last made, against links to 300 of the cells that it reaches."""
        power, stated, grid = self.power(), np.load(self.folder / "error_db.npy"), scene["map"]
        cells = RANDOM.choice(np.argwhere(np.isfinite(power)), 300)
        centres = grid["area"][0] + (cells[:, ::-1] + 0.5) * grid["cell"]
        run("link", {**scene, "receivers": [{"position": [x, y, 1.5]} for x, y in centres.tolist()]}, self.folder)
        error = np.abs(self.links("incoherent_dbm") - power[cells[:, 0], cells[:, 1]])
        allowed = np.hypot(stated[cells[:, 0], cells[:, 1]], self.links("error_db")) + 1e-4  # the CSV's digits
        return f"{np.mean(error <= allowed):.1%} of cells within their error of link, at worst {error.max():.4f} dB"

    def city_maps(self, diffraction):
        for name, position in TRANSMITTERS.items():
            # Sionna's radio map diffracts only what comes straight from the transmitter.
            propagation = {
                **RAYS,
                "diffraction": diffraction,
                "diffractions": int(diffraction),
                "reflected_diffraction": False,
            }
            scene = {**MUNICH, "transmitters": [{"position": position}], "propagation": propagation}
            seconds, memory = self.ours("map", scene)
            empty = np.mean(np.isinf(self.power()))
            peer = self.peer("sionna-rt", job="radio_map", transmitter=position, diffraction=diffraction)
            few, many = peer["1e7"], peer["1e8"]
            row(
                f"Munich map, {name}{', diffraction' * diffraction}",
                f"{seconds:.2f} s, {memory:.0f} MiB",
                f"{many['seconds']:.1f} s, {peer['memory']:.0f} MiB",
                f"{many['seconds'] / seconds:.1f}x; {few['seconds'] / seconds:.1f}x at 1e7 rays",
                f"{self.agreement(scene)}; empty {empty:.1%}, theirs {many['empty']:.1%} and {few['empty']:.1%}",
            )

    def maps(self):
        self.city_maps(False)

    def diffraction(self):
        self.city_maps(True)

    def paths(self):
        receivers = [[*xy, 1.5] for xy in RANDOM.uniform([-60, -40], [170, 260], (1000, 2)).tolist()]
        position = MUNICH["transmitters"][0]["position"]
        scene = {**MUNICH, "transmitters": [{"position": position, "power": 0}], "propagation": RAYS}
        seconds, _ = self.ours("link", {**scene, "receivers": [{"position": point} for point in receivers]})
        peer = self.peer("sionna-rt", job="paths", transmitter=position, receivers=receivers)
        share = np.sum(10 ** (self.links("incoherent_dbm") / 10)) / peer["power"]
        row(
            "Paths to 1000 receivers",
            f"{seconds:.2f} s",
            f"{peer['seconds']:.1f} s",
            f"{peer['seconds'] / seconds:.1f}x",
            f"{share:.2%} of their power",
        )

    def ris(self):
        source, target = [10, 0, 0], [8, -4, 0]
        tile = {
            "position": [0, 0, 0],
            "normal": [1, 0, 0],
            "size": 0.3,
            "profile": {"type": "optimal", "from": source, "to": target},
        }
        receivers = [[3.05 + x / 10, -9.95 + y / 10, 0] for y in range(100) for x in range(100)]
        scene = {"frequency": 28e9, "transmitters": [{"position": source, "power": 0}], "ris": [tile]}
        seconds, _ = self.ours("map", {**scene, "map": {"area": [[3, -10], [13, 0]], "cell": 0.1, "height": 0}})
        ours = np.load(self.folder / "ris_dbm.npy").ravel()
        peer = self.peer("sionna==0.19.2", job="ris_links", transmitter=source, target=target, receivers=receivers)
        apart = np.median(np.abs(ours - 10 * np.log10(peer["gains"]))[ours > ours.max() - 10])
        row(
            "0.3 m tile, 10 000 receivers",
            f"{seconds:.3f} s",
            f"{peer['seconds']:.1f} s",
            f"{peer['seconds'] / seconds:.0f}x",
            f"beams {apart:.2f} dB apart",
        )

    def map_seconds(self, scene, *flags):
        return run("map", scene, self.folder, *flags)[0]

    def tracing_seconds(self, scene):
        command = [peers.RISRAY.with_name("tracing_bench"), peers.write_scene(self.folder / "scene.yaml", **scene)]
        return float(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)

    def ratio(self, name, scene, reference):
        base, seconds = in_turns(lambda: self.map_seconds(reference), lambda: self.map_seconds(scene))
        ratio_row(name, seconds, base, self.agreement(scene))

    def tiles(self):
        def room(**keys):
            scene = copy.deepcopy(ROOM)
            scene["ris"][0].update(keys)
            return scene

        steering = ROOM["ris"][0]["profile"]
        self.ratio("Room map, 1 m tile against 0.1 m", room(size=1), room(size=0.1))
        self.ratio("cotangent against optimal", room(profile={**steering, "type": "cotangent"}), ROOM)
        self.ratio(
            "cells against optimal",
            room(profile={"type": "cells", "period": 0.018, "reactance": [-300, 120, 800, -90, 260]}),
            ROOM,
        )

    def scaling(self):
        scene = {**MUNICH, "transmitters": [{"position": TRANSMITTERS["above the roofs"]}], "propagation": RAYS}
        maps = set()

        def with_threads(count):
            seconds = self.map_seconds(scene, "--threads", count)
            maps.add(self.power().tobytes())
            return seconds

        def two_processes():
            with ThreadPoolExecutor() as pool, tempfile.TemporaryDirectory() as other:
                runs = pool.map(lambda folder: run("map", scene, folder, "--threads", "1"), [self.folder, Path(other)])
                return statistics.mean(seconds for seconds, _ in runs) / 2

        one, two, shared = in_turns(lambda: with_threads("1"), lambda: with_threads("2"), two_processes, turns=9)
        ratio_row("One thread against two", one, two, f"same bits: {len(maps) == 1}")
        ratio_row("The machine's limit: one process against two at once, for each map", one, shared, "")
        self.ratio("Ten times the cells", scene, {**scene, "map": {**scene["map"], "cell": 10**0.5}})
        small = {**grid_city(16), "propagation": RAYS, "map": {"area": [[-300, -300], [300, 300]], "cell": 1}}
        large = {**small, "geometry": grid_city(51)["geometry"]}
        self.ratio("Ten times the city", large, small)
        times = in_turns(lambda: self.tracing_seconds(large), lambda: self.tracing_seconds(small))
        ratio_row("Ten times the city, tracing alone", *times, "the same maps")

    def kernel(self):
        subprocess.run([peers.RISRAY.with_name("aperture_bench")], check=True)


def main():
    groups = ["maps", "diffraction", "paths", "ris", "kernel", "tiles", "scaling"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="of each peer; risray always runs three times or more")
    parser.add_argument("groups", nargs="*", default=groups, help=", ".join(groups))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for group in arguments.groups:
            before = processor_ticks()
            getattr(Bench(folder, arguments.runs), group)()
            total, stolen = processor_ticks() - before
            if stolen > 0.02 * total:
                print(f"The host took {stolen / total:.0%} of the processor's time during '{group}'.", flush=True)


if __name__ == "__main__":
    main()
