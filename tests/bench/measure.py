"""Times risray on a city and on studies. docs/performance.md has the results.

python3 tests/bench/measure.py [WORD ...]    # only the rows whose names hold one of the words
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import peers

peers.continue_with("sionna-rt")

import numpy as np  # noqa: E402

SCENES = next(Path(sys.prefix).glob("lib/*/site-packages/sionna/rt/scenes"))
STREET = [[150, 93], [148, 82], [198, 70], [202, 84]]
MUNICH = {
    "frequency": "3.5 GHz",
    "geometry": [{"import": str(SCENES / "munich/munich.xml")}],
    "transmitters": [{"name": "bs", "position": [8.5, 21, 27], "power": 44}],
    "map": {"area": [[-500, -500], [500, 500]], "cell": 1},
}
RAYS = {"reflections": 3, "transmissions": 0, "diffraction": False}
ROOM = {
    "frequency": "28 GHz",
    "geometry": [{"building": [[0, 0], [12, 0], [12, 8], [0, 8]], "height": 3, "material": "concrete"}],
    "transmitters": [{"name": "ap", "position": [2, 2, 2]}],
    "ris": [
        {
            "position": [12, 3, 1.5],
            "normal": [-1, 0, 0],
            "size": 0.3,
            "profile": {"type": "optimal", "from": "ap", "to": [8, 7, 1.5]},
        }
    ],
    "map": {"area": [[0, 0], [12, 8]], "cell": 0.1},
}


def grid_city(blocks):
    """Blocks of 28 m, 10 to 30 m high, on streets of 12 m. A larger city holds the smaller ones."""
    places = range(-(blocks // 2), blocks - blocks // 2)
    half = 20 * blocks + 40
    geometry = [
        {"polygon": [[-half, -half, 0], [half, -half, 0], [half, half, 0], [-half, half, 0]], "material": "concrete"}
    ]
    for x, y in ((40 * i + 6, 40 * j + 6) for i in places for j in places):
        height = np.random.default_rng([x + 10**6, y + 10**6]).uniform(10, 30)
        geometry.append(
            {"building": [[x, y], [x + 28, y], [x + 28, y + 28], [x, y + 28]], "height": height, "material": "brick"}
        )
    return {"frequency": "3.5 GHz", "geometry": geometry, "transmitters": [{"position": [1, 2, 35]}]}


def run(command, scene, folder, *flags):
    """Seconds and peak MiB of the whole process."""
    arguments = [peers.RISRAY, command, peers.write_scene(folder / "scene.yaml", **scene), "-o", folder, *flags]
    start = time.perf_counter()
    timed = ["/usr/bin/time", "-f", "%M", *arguments]
    result = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return time.perf_counter() - start, int(result.stderr.split()[-1]) / 1024


def measure(name, command, scene):
    if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
        return
    with tempfile.TemporaryDirectory() as folder:
        seconds, memory = run(command, scene, Path(folder))
        row = f"| {name} | {seconds:.1f} s | {memory:.0f} MiB |"
        summary = json.loads((Path(folder) / "summary.json").read_text()) if command != "check" else {}
        if "median_error_db" in summary:
            row += f" error {summary['median_error_db']:.1f} / {summary['p95_error_db']:.1f} dB |"
            row += f" no path {100 - 100 * summary['reached_fraction']:.3f} % |"
        if "regions" in scene:
            street = [v["regions"][0] for v in summary["variants"]]
            row += " street: " + ", ".join(f"{s['median_dbm']:.1f} ± {s['median_error_db']:.1f} dBm" for s in street)
        print(row, flush=True)


def main():
    tile = {"name": "tile", "position": [-17.2089, 133.0148, 12], "normal": [0.93515, -0.35425, 0], "size": 1}
    tile["profile"] = {"type": "cotangent", "from": "bs", "to": [200.5, 71.5, 1.5]}
    lit = {**MUNICH, "ris": [tile]}
    measure("Munich", "map", MUNICH)
    low = {"transmitters": [{"position": [45, 90, 6], "power": 44}], "map": MUNICH["map"] | {"cell": 2}}
    measure("Munich from the street", "map", MUNICH | low)
    study = {
        "regions": [{"name": "street", "polygon": STREET}],
        "study": {"profiles": ["none", "cotangent"], "threshold": -80, "range": False},
    }
    measure("Munich with a tile", "map", lit)
    measure("Munich, as a study of the tile", "study", {**lit, **study})
    measure(
        "A dense city",
        "map",
        {**grid_city(50), "map": {"area": [[-1e3, -1e3], [1e3, 1e3]], "cell": 4}},
    )
    for count in (1, 8, 24):
        targets = [[8, 7 - i / 50, 1.5] for i in range(count)]
        measure(
            f"A room study of {count} steerings",
            "study",
            {**ROOM, "study": {"sweep": {"ris.0.profile.to": targets}, "range": False}},
        )
    for scene in sorted(SCENES.glob("*/*.xml")):
        measure(f"Loading {scene.stem}", "check", {"frequency": "3.5 GHz", "geometry": [{"import": str(scene)}]})


if __name__ == "__main__":
    main()
