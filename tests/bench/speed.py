"""risray against Sionna on the same cores, and against itself as work grows. docs/performance.md has the results.

./run bench [--runs N] [GROUP ...]
"""

import argparse
import os
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import peers

peers.continue_with("sionna-rt")

import numpy as np  # noqa: E402
import sites  # noqa: E402
from runs import Folder, Run, in_turns, peer  # noqa: E402

DEMO = peers.ROOT / "examples/corridor.yaml"
HEIGHTS = {"street level": [45, 90, 6], "above the roofs": [8.5, 21, 45]}


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def race(name, ours, theirs, remark):
    row(name, ours, f"{theirs:.3g} s", f"{theirs / ours.seconds:.1f}x as fast", remark)


def processor_ticks():
    """All of them, and those that a virtual machine's host gave to others."""
    ticks = [int(word) for word in Path("/proc/stat").read_text().split()[1:9]]
    return np.array([sum(ticks), ticks[7]])


def limited_munich(position, diffraction=False):
    # Sionna's radio map diffracts only what comes straight from the transmitter.
    edges = {"diffraction": diffraction, "diffractions": int(diffraction), "reflected_diffraction": False}
    return sites.MUNICH | {"transmitters": [{"position": position}], "propagation": sites.THREE_REFLECTIONS | edges}


class Bench:
    """Each public method is a group of rows. Work of over a minute runs `runs` times, and shorter work more often."""

    def __init__(self, folder, runs):
        self.folder, self.runs = Folder(folder), runs

    def _ours(self, command, scene, turns=5):
        return in_turns(partial(self.folder.run, command, scene), turns=turns)[0]

    def _sionna(self, job, **keys):
        return peer("sionna-rt", job=job, runs=self.runs, **keys)

    def _ratio(self, name, scene, reference, turns=5, against_links=True):
        base, run = in_turns(*(partial(self.folder.run, "map", each) for each in (reference, scene)), turns=turns)
        error = self.folder.agreement(scene) if against_links else self.folder.stated_error()
        row(name, run, base, f"{run.seconds / base.seconds:.2f}x the time", error)

    def converged(self):
        for name, scene in sites.deep_sites().items():
            finer = {"map": scene["map"] | {"samples": 3}, "propagation": scene["propagation"] | {"tolerance": 0.15}}
            self.folder.run("map", scene | finer)
            reference = self.folder.layer()
            ours = self._ours("map", scene)
            within = np.mean(np.abs(self.folder.layer() - reference) <= 1)
            theirs = self._sionna("converged_map", site=scene, reference=reference.tolist())
            remark = f"within 1 dB: {within:.0%}, theirs {theirs['within']:.0%} with {theirs['settings']}"
            remark += "" if theirs["within"] >= 0.9 else ", so they need longer than this"
            race(f"Converged map, {name}", ours, theirs["seconds"], remark)

    def _munich(self, name, scene, turns, **effects):
        ours = self._ours("map", scene, turns)
        empty = np.mean(np.isinf(self.folder.layer()))
        error = self.folder.agreement(scene) if "propagation" in scene else self.folder.stated_error()
        theirs = self._sionna("radio_map", transmitter=scene["transmitters"][0]["position"], **effects)
        race(name, ours, theirs["seconds"], f"{error}; empty {empty:.1%}, theirs {theirs['empty']:.1%}")

    def reflections(self):
        for name, position in HEIGHTS.items():
            self._munich(f"Munich, 3 reflections, {name}", limited_munich(position), 5, depth=3)

    def diffraction(self):
        for name, position in HEIGHTS.items():
            self._munich(f"Munich, one edge too, {name}", limited_munich(position, True), 3, depth=3, diffraction=True)

    def munich(self):
        self._munich("Munich at the defaults", sites.MUNICH, self.runs, depth=8, refraction=True, diffraction=True)

    def release(self):
        programs = peers.RISRAY, peers.release("47d5837")
        coarse = sites.MUNICH | {"propagation": {"tolerance": 1.4}}
        for name, command, scene, flags in (
            ("Munich", "map", sites.MUNICH, ()),
            ("Munich with a tolerance of 1.4 dB", "map", coarse, ()),
            ("A rough town", "map", sites.town(), ()),
            ("A stairwell", "map", sites.stairwell(), ()),
            ("800 links over four floors", "link", sites.office_floors(), ("--csv",)),
            ("The demo's study", "study", DEMO, ()),
        ):
            cells = []
            for program in programs:
                shutil.rmtree(self.folder.path / ".variants", ignore_errors=True)
                cells.append(self.folder.run(command, scene, *flags, program=program))
                cells += [self.folder.stated_error()] if command == "map" else []
            row(f"{name}, now and in 1.1", *cells)

    def edits(self):
        runs = [self.folder.trace(DEMO, "--edits") for _ in range(5)]
        for step, seconds in zip(runs[0][::2], np.median([np.double(run[1::2]) for run in runs], axis=0), strict=True):
            row(f"The demo's map: {step}", f"{seconds:.3f} s")
        row("Munich: a link, and one to another point", *self.folder.trace(sites.MUNICH, "--clicks")[1::2])
        for name, scene in (("The demo", DEMO), ("Munich", sites.MUNICH | {"propagation": {"tolerance": 2}})):
            row(f"{name}: the longest wait after cancelling", f"{self.folder.trace(scene, '--cancels')[1]} s")

    def segments(self):
        budget = 36e6  # which Munich uses up
        stages = self.folder.trace(sites.MUNICH, "--stages")
        whole, cast = (
            float(stages[stages.index("rays") - 1]) / budget,
            float(self.folder.trace(sites.MUNICH, "--casts")[0]),
        )
        row("A ray in Munich, and its cast alone", f"{whole * 1e6:.2f} us", f"{cast * 1e6:.2f} us")

    def variance(self):
        for name, scene in (
            ("Munich", sites.MUNICH),
            ("A rough town", sites.town()),
            ("A stairwell", sites.stairwell()),
        ):
            row(name, *self.folder.bench("variance_bench", scene).splitlines())

    def receivers(self):
        places = np.random.default_rng(1).uniform([0.3, 0.3, 1], [11.7, 7.7, 2], (100_000, 3))
        np.savetxt(self.folder.path / "many.csv", places, "%.3f", ",", header="x,y,z", comments="")
        scene = sites.room() | {"ris": [], "receivers": [{"file": "many.csv"}]}
        row("100 000 receivers as CSV", self.folder.run("link", scene, "--csv"))

    def honesty(self):
        """No constant was fitted to the rooms' seeds or the towns. The finer map has finer fans, and an error too."""
        towns = {"map": {"area": [[-80, -80], [80, 80]], "cell": 1}, "propagation": {}}
        kinds = {
            "Furnished rooms": [sites.furnished_room(seed) for seed in range(8, 16)],
            "A stairwell": [sites.stairwell()],
            "A rough town": [sites.town() | {"map": towns["map"]}],
            "A smooth town": [sites.grid_city(6) | towns | {"frequency": "900 MHz"}],
        }
        for name, scenes in kinds.items():
            misses, errors = [], []
            for scene in scenes:
                self.folder.run("map", scene)
                power, error = self.folder.layer(), self.folder.layer("error_db")
                self.folder.run("map", scene | {"propagation": scene["propagation"] | {"tolerance": 0.2}})
                counts = (power > -130) & (self.folder.layer() > -130)
                misses += np.abs(power[counts] - self.folder.layer()[counts]).tolist()
                errors += np.stack([error, self.folder.layer("error_db")], -1)[counts].tolist()
            own, both = np.array(errors)[:, 0], np.hypot(*np.transpose(errors))
            row(
                name,
                f"{len(own)} cells",
                f"within their error {np.mean(misses <= own):.1%}, within both {np.mean(misses <= both):.1%}",
                f"apart {np.percentile(misses, [50, 95]).round(2)}",
                f"stated {np.percentile(own, [50, 95]).round(2)}",
            )

    def munich_tile(self):
        lit = sites.MUNICH | {"ris": [sites.MUNICH_TILE]}
        self._ratio("Munich with a 1 m tile, against none", lit, sites.MUNICH, self.runs, against_links=False)

    def room(self):
        self._ratio("6 tiles and 6 transmitters, against one of each", sites.room(6), sites.room(), turns=3)
        self._ratio("elements against cotangent", sites.room(type="elements", bits=2), sites.room(type="cotangent"))
        self._ratio("track against a fixed tile", sites.room(track=True), sites.room())

    def tiles(self):
        cells = sites.room()
        cells["ris"][0]["profile"] = {"type": "cells", "period": 0.018, "reactance": [-300, 120, 800, -90, 260]}
        self._ratio("A 1 m tile against 0.1 m", sites.room(size=1), sites.room(size=0.1), turns=3)
        self._ratio("cotangent against optimal", sites.room(type="cotangent"), sites.room(), turns=3)
        self._ratio("cells against optimal", cells, sites.room(), turns=3)

    def printed(self):
        cache = self.folder.path / "cache"
        os.environ["RISRAY_CACHE"] = str(cache)

        def without_a_cache(scene):
            shutil.rmtree(cache, ignore_errors=True)
            return self.folder.run("link", scene)

        for name, profile in sites.printed_boards().items():
            small, large = (sites.room(size=cells * profile["cell"]["pitch"], **profile) for cells in (64, 256))
            for scene in (small, large):
                scene["receivers"] = [{"position": [8, 7, 1.5]}]
            row(f"{name}: the cell, 64 x 64 states and a link", *in_turns(partial(without_a_cache, small), turns=3))
            sweep = partial(self.folder.run, "sweep", small, "--over", "incidence", "--threads", "1", "--points")
            few, many = in_turns(partial(sweep, "2"), partial(sweep, "202"), turns=3)
            row(f"{name}: one more wave on one core", f"{(many.seconds - few.seconds) / 200 * 1e3:.1f} ms")
            self._ratio(f"{name} against cotangent", sites.room(**profile), sites.room(type="cotangent"))
            row(f"{name}: the room's map with 256 x 256 cells", self.folder.run("map", large))

    def hall(self):
        self._ratio("100 tiles against 10", sites.hall(100), sites.hall(10), self.runs, against_links=False)

    def _links(self, name, scene, **site):
        ours = self._ours("link", scene)
        positions = {"transmitter": scene["transmitters"][0]["position"]}
        theirs = self._sionna("paths", **positions, receivers=[each["position"] for each in scene["receivers"]], **site)
        share = np.sum(10 ** (self.folder.links("incoherent_dbm") / 10)) / theirs["power"]
        race(name, ours, theirs["seconds"], f"{share:.2%} of their power")

    def trees(self):
        scene = sites.orchard(self.folder.path)
        self._links("100 links among trees", scene | {"propagation": sites.THREE_REFLECTIONS}, site=scene)
        run = self._ours("link", scene, self.runs)
        row("The same at the defaults", run, f"median error {np.median(self.folder.links('error_db')):.2g} dB")

    def paths(self):
        places = np.random.default_rng(1).uniform([-60, -40], [170, 260], (1000, 2)).tolist()
        ends = {
            "transmitters": [sites.MUNICH["transmitters"][0] | {"power": 0}],
            "receivers": [{"position": [*xy, 1.5]} for xy in places],
        }
        self._links("1000 links in Munich", sites.MUNICH | ends | {"propagation": sites.THREE_REFLECTIONS})

    def city(self):
        scenes = []
        for side, sectors in ((5000, 21), (1580, 2)):
            (self.folder.path / str(side)).mkdir()
            scenes.append(sites.hilly_city(self.folder.path / str(side), side, sectors))
        self._ratio("A 5 km city, against a tenth", *scenes, self.runs, against_links=False)

    def _sharing(self, name, scene, turns):
        maps = set()

        def mapped(*flags, ranks=None):
            run = self.folder.run("map", scene, *flags, ranks=ranks)
            maps.add(self.folder.layer().tobytes())
            return run

        def two_processes():
            with ThreadPoolExecutor() as pool, tempfile.TemporaryDirectory() as other:
                runs = pool.map(lambda each: each.run("map", scene, "--threads", "1"), [self.folder, Folder(other)])
                return Run(sum(run.seconds for run in runs) / 4, 0)

        one_thread = partial(mapped, "--threads", "1")
        pairs = {
            "two threads": (one_thread, partial(mapped, "--threads", "2")),
            "two ranks": (partial(one_thread, ranks=1), partial(one_thread, ranks=2)),
            "the machine's limit, with two maps at once": (one_thread, two_processes),
        }
        timings = list(dict.fromkeys(timing for pair in pairs.values() for timing in pair))
        runs = dict(zip(timings, in_turns(*timings, turns=turns), strict=True))
        for way, (alone, shared) in pairs.items():
            race(f"{name}: {way}", runs[shared], runs[alone].seconds, f"same bits: {len(maps) == 1}")

    def cores(self):
        self._sharing("A room with a tile", sites.room(), 7)
        self._sharing("Munich", sites.MUNICH, self.runs)

    def growth(self):
        scene = limited_munich(HEIGHTS["above the roofs"])
        self._ratio("Ten times the cells", scene, scene | {"map": scene["map"] | {"cell": 10**0.5}})
        same = {"propagation": sites.THREE_REFLECTIONS, "map": {"area": [[-300, -300], [300, 300]], "cell": 1}}
        self._ratio("Ten times the city", sites.grid_city(51) | same, sites.grid_city(16) | same)

    def studies(self):
        for count in (1, 8, 24):
            study = {"sweep": {"ris.0.profile.to": [[8, 7 - i / 50, 1.5] for i in range(count)]}, "range": False}
            row(f"A room study of {count} steerings", self._ours("study", sites.room() | {"study": study}, 3))

    def ris(self):
        source, target = [10, 0, 0], [8, -4, 0]
        profile = {"type": "optimal", "from": source, "to": target}
        scene = {
            "frequency": 28e9,
            "transmitters": [{"position": source, "power": 0}],
            "ris": [{"position": [0, 0, 0], "normal": [1, 0, 0], "size": 0.3, "profile": profile}],
            "map": {"area": [[3, -10], [13, 0]], "cell": 0.1, "height": 0},
        }
        run = self._ours("map", scene)
        ours = self.folder.layer("ris_dbm").ravel()
        receivers = [[3.05 + x / 10, -9.95 + y / 10, 0] for y in range(100) for x in range(100)]
        ends = {"transmitter": source, "target": target, "receivers": receivers}
        theirs = peer("sionna==0.19.2", job="ris_links", runs=self.runs, **ends)
        apart = np.median(np.abs(ours - 10 * np.log10(theirs["gains"]))[ours > ours.max() - 10])
        race("A 0.3 m tile, 10 000 receivers", run, theirs["seconds"], f"beams {apart:.2f} dB apart")

    def kernel(self):
        subprocess.run([peers.RISRAY.with_name("aperture_bench")], check=True)


def main():
    groups = [name for name in vars(Bench) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1, help="of each peer, and of work that takes minutes")
    parser.add_argument("groups", nargs="*", default=groups, help=", ".join(groups))
    arguments = parser.parse_args()
    for group in arguments.groups:
        before = processor_ticks()
        with tempfile.TemporaryDirectory() as folder:
            getattr(Bench(folder, arguments.runs), group)()
        total, stolen = processor_ticks() - before
        if stolen > 0.02 * total:
            print(f"The host took {stolen / total:.0%} of the processor's time during '{group}'.", flush=True)


if __name__ == "__main__":
    main()
