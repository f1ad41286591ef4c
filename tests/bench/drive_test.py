"""Calibrates a campus on its drive test. docs/validation.md has the results and the data's credit.

python3 tests/bench/drive_test.py FOLDER [FLAG ...]    # FOLDER holds campus.osm and drive-test.csv
"""

import subprocess
import sys
from pathlib import Path

import peers

SITE = {"latitude": 35.999186, "longitude": -78.939786, "above_ground": 24}
BEARINGS = {"A": 212, "B": 212, "C": 30, "D": 30}


def main():
    data, results = Path(sys.argv[1]).resolve(), Path("results/drive-test")
    results.mkdir(parents=True, exist_ok=True)
    ground = [[-1000, -1000, 0], [1500, -1000, 0], [1500, 1000, 0], [-1000, 1000, 0]]
    scene = peers.write_scene(
        results / "scene.yaml",
        frequency="3.65 GHz",
        geometry=[
            {"polygon": ground, "material": "medium_dry_ground"},
            {"footprints": str(data / "campus.osm"), "material": "concrete", "thickness": 0.1},
        ],
        transmitters=[
            {"name": name, "position": SITE, "antenna": {"type": "sector", "bearing": bearing}}
            for name, bearing in BEARINGS.items()
        ],
    )
    command = [peers.RISRAY, "calibrate", scene, "--measurements", data / "drive-test.csv", "-o", results]
    sys.exit(subprocess.run([*command, *sys.argv[2:]], check=False).returncode)


if __name__ == "__main__":
    main()
