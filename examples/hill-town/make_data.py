"""Invents the town: heights.asc, town.osm, and a drive test that risray simulates. None of it is real.

python3 make_data.py RISRAY
"""

import csv
import io
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
LONGITUDE, LATITUDE = 9.0, 47.5
METRES_EAST, METRES_NORTH = 75_344, 111_180  # in a degree there
STREETS = (-90, -30, 30, 90)  # their y; each winds along the valley

Point = tuple[float, float]


def height(x: float, y: float) -> float:
    """A valley that runs east, with a spur from the south."""
    spur = 26 * math.exp(-(((x - 70) / 70) ** 2) - ((y + 70) / 130) ** 2)
    return 420 + 45 * (1 - math.exp(-((y / 220) ** 2))) - 0.03 * x + spur


def on_earth(point: Point) -> Point:
    return LONGITUDE + point[0] / METRES_EAST, LATITUDE + point[1] / METRES_NORTH


def on_street(street: float, x: float, aside: float = 0) -> Point:
    return x, street + 14 * math.sin(x / 90) + aside


def grid_text() -> str:
    step, columns, rows = 0.0002, 55, 31
    west, south = LONGITUDE - step * (columns // 2), LATITUDE - step * (rows // 2)
    lines = [f"ncols {columns}", f"nrows {rows}", f"xllcenter {west:.4f}", f"yllcenter {south:.4f}", f"cellsize {step}"]
    for row in reversed(range(rows)):
        y = (row - rows // 2) * step * METRES_NORTH
        lines.append(" ".join(f"{height((i - columns // 2) * step * METRES_EAST, y):.1f}" for i in range(columns)))
    return "\n".join(lines) + "\n"


def areas(dice: random.Random) -> list[tuple[list[Point], dict[str, str]]]:
    found = [([(-260.0, 135.0), (120.0, 150.0), (180.0, 260.0), (-260.0, 260.0)], {"natural": "wood"})]
    found.append(([(25.0, -200.0), (115.0, -200.0), (110.0, -42.0), (30.0, -46.0)], {"landuse": "forest"}))
    for street in STREETS:
        for x in range(-200, 240, 34):
            for side in (1, -1):
                if dice.random() < 0.25 or (-5 < x < 120 and street + 15 * side < -30):
                    continue
                width, depth = dice.uniform(16, 27), dice.uniform(10, 14)
                corners = [
                    on_street(street, x + a * width, side * (7 + b * depth))
                    for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))
                ]
                levels = {"building:levels": str(dice.randint(2, 5))} if dice.random() < 0.4 else {}
                found.append((corners, {"building": "yes", **levels}))
    return found


def osm_text(dice: random.Random) -> str:
    nodes: list[str] = []
    ways: list[str] = []
    for corners, tags in areas(dice):
        references = "".join(f'<nd ref="{len(nodes) + 1 + i % len(corners)}"/>' for i in range(len(corners) + 1))
        for longitude, latitude in map(on_earth, corners):
            nodes.append(f'<node id="{len(nodes) + 1}" lat="{latitude:.7f}" lon="{longitude:.7f}"/>')
        keys = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        ways.append(f'<way id="{len(ways) + 1}">{references}{keys}</way>')
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *nodes, *ways, "</osm>\n"])


def drive_test_text(program: str, dice: random.Random) -> str:
    """In the true town, the cable takes 5 dB, untagged houses are 14 m high, and the phone errs by 3 dB."""
    route = [on_earth(on_street(street, x)) for street in STREETS for x in range(-200, 260, 5)]
    points = "".join(
        f"  - {{position: {{longitude: {x:.6f}, latitude: {y:.6f}, above_ground: 1.5}}}}\n" for x, y in route
    )
    truth = (FOLDER / "scene.yaml").read_text().replace("power: 15 dBm", "power: 10 dBm")
    truth = truth.replace("town.osm,", "town.osm, height: 14,").replace("receivers:\n", "receivers:\n" + points)
    with tempfile.NamedTemporaryFile("w", dir=FOLDER, suffix=".yaml") as scene:
        scene.write(truth)
        scene.flush()
        links = subprocess.run(
            [program, "link", scene.name, "--csv"], check=True, stdout=subprocess.PIPE, text=True
        ).stdout
    lines = ["transmitter,latitude,longitude,power_dbm"]
    for (longitude, latitude), link in zip(route, csv.DictReader(io.StringIO(links)), strict=False):
        lines.append(f"mast,{latitude:.6f},{longitude:.6f},{float(link['incoherent_dbm']) + dice.gauss(0, 3):.0f}")
    return "\n".join(lines) + "\n"


def main() -> None:
    dice = random.Random(1)
    (FOLDER / "heights.asc").write_text(grid_text())
    (FOLDER / "town.osm").write_text(osm_text(dice))
    (FOLDER / "drive-test.csv").write_text(drive_test_text(sys.argv[1], dice))


if __name__ == "__main__":
    main()
