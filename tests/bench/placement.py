"""Sets `risray place` on the warehouse example against seeded random layouts, and against the time of its map.

    python3 tests/bench/placement.py [LAYOUTS]

A random tile is as good as chance allows: it has a position that `place` could use, is steered from a transmitter
that sees it, and aims at an uncovered cell that it sees. Each layout is mapped to 2 dB, and the best five again at
the defaults.
"""

import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/warehouse.yaml"
SCENE = yaml.safe_load(EXAMPLE.read_text())
THRESHOLD = float(SCENE["study"]["threshold"].split()[0])
RACKS = [np.array(entry["building"]) for entry in SCENE["geometry"] if "building" in entry]


def seconds_of(command, scene, folder):
    start = time.perf_counter()
    subprocess.run([ROOT / "build/bin/risray", command, scene, "-o", folder, "-q"], check=True, capture_output=True)
    return time.perf_counter() - start


def counted_powers(folder):
    return np.where(np.load(folder / "cell_class.npy") == 0, np.load(folder / "power_dbm.npy"), np.nan)


def coverage_of(tiles, folder, tolerance):
    (folder / "layout.yaml").write_text(json.dumps(SCENE | {"ris": tiles, "propagation": {"tolerance": tolerance}}))
    seconds_of("map", folder / "layout.yaml", folder)
    powers = counted_powers(folder)
    return np.sum(powers >= THRESHOLD) / np.sum(~np.isnan(powers))


def sees(position, normal, point):
    way = np.linspace(position[:2], point[:2], 300)[1:]
    blocked = any(np.all((way > rack.min(0)) & (way < rack.max(0)), axis=1).any() for rack in RACKS)
    return np.dot(np.subtract(point, position), normal) > 0 and not blocked


def random_layout(dice, mounts, dark_cells):
    tiles = []
    while len(tiles) < SCENE["placement"]["tiles"]:
        position, normal = dice.choice(mounts)
        source, target = dice.choice(SCENE["transmitters"]), dice.choice(dark_cells)
        is_clear = all(np.linalg.norm(np.subtract(position, t["position"])) > t["size"] for t in tiles)
        if is_clear and sees(position, normal, source["position"]) and sees(position, normal, target):
            profile = {"type": SCENE["placement"]["profile"], "from": source["name"], "to": target}
            tiles.append(
                {"position": position, "normal": normal, "size": SCENE["placement"]["size"], "profile": profile}
            )
    return tiles


def main(count, folder):
    map_seconds = seconds_of("map", EXAMPLE, folder / "bare")
    place_seconds = seconds_of("place", EXAMPLE, folder / "placed")
    placed = json.loads((folder / "placed/summary.json").read_text())
    print(f"map {map_seconds:.0f} s, place {place_seconds:.0f} s: {place_seconds / map_seconds:.1f} times")
    print(f"without tiles {placed['coverage_without_tiles']:.1%}, placed {placed['coverage_fraction']:.1%}", flush=True)

    with (folder / "placed/candidates.csv").open() as file:
        rows = list(csv.DictReader(file))
    mounts = [([float(r[f"{a}_m"]) for a in "xyz"], [float(r[f"normal_{a}"]) for a in "xyz"]) for r in rows]
    cell, height = SCENE["map"]["cell"], SCENE["map"]["height"]
    dark = np.argwhere(counted_powers(folder / "bare") < THRESHOLD).tolist()
    dark_cells = [[cell * (column + 0.5), cell * (row + 0.5), height] for row, column in dark]
    dice = random.Random(1)
    layouts = [random_layout(dice, mounts, dark_cells) for _ in range(count)]
    rough = [coverage_of(tiles, folder, 2) for tiles in layouts]
    if layouts:
        best = [coverage_of(layouts[i], folder, 0.5) for i in np.argsort(rough)[-5:]]
        print(f"{count} random layouts: median {np.median(rough):.1%}, best {max(rough):.1%}")
        print("the best five at the defaults: " + ", ".join(f"{share:.1%}" for share in best))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 200, Path(scratch))
