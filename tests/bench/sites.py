"""The scenes that are timed. Each is a scene file's keys; those with files of their own write them into a folder."""

import sys
from itertools import pairwise
from pathlib import Path

import numpy as np

SIONNA_SCENES = next(Path(sys.prefix).glob("lib/*/site-packages/sionna/rt/scenes"))
THREE_REFLECTIONS = {"reflections": 3, "transmissions": 0, "diffraction": False}

MUNICH = {
    "frequency": "3.5 GHz",
    "geometry": [{"import": str(SIONNA_SCENES / "munich/munich.xml")}],
    "transmitters": [{"name": "bs", "position": [8.5, 21, 27], "power": 44}],
    "map": {"area": [[-500, -500], [500, 500]], "cell": 1},
}
MUNICH_TILE = {
    "position": [-17.2089, 133.0148, 12],
    "normal": [0.93515, -0.35425, 0],
    "size": 1,
    "profile": {"type": "cotangent", "from": "bs", "to": [200.5, 71.5, 1.5]},
}


def rectangle(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def level(outline, height, material):
    return {"polygon": [[x, y, height] for x, y in outline], "material": material}


def walls(points, height, material):
    return [
        {"polygon": [[*a, 0], [*b, 0], [*b, height], [*a, height]], "material": material} for a, b in pairwise(points)
    ]


def closed(outline, height, material):
    return [*walls([*outline, outline[0]], height, material), level(outline, height, material)]


def room(count=1, size=0.3, **profile):
    """12 m by 8 m at 28 GHz. Each of up to six tiles steers a transmitter of its own."""
    senders = [[2, 2, 2], [10, 6.3, 2.2], [3.1, 6.4, 2.4], [9.3, 1.6, 2.1], [6.2, 5.7, 2.3], [5.4, 1.3, 2.5]]
    mounts = [
        ([12, 3, 1.5], [-1, 0, 0], [8, 7, 1.5]),
        ([0, 5, 1.5], [1, 0, 0], [4, 1, 1.5]),
        ([4, 0, 1.6], [0, 1, 0], [10, 5, 1.5]),
        ([8, 8, 1.7], [0, -1, 0], [2, 3, 1.5]),
        ([9, 0, 1.8], [0, 1, 0], [1, 4, 1.5]),
        ([3, 8, 1.9], [0, -1, 0], [11, 2, 1.5]),
    ]
    return {
        "frequency": "28 GHz",
        "geometry": [{"building": rectangle(0, 0, 12, 8), "height": 3, "material": "concrete"}],
        "transmitters": [{"name": f"ap{i}", "position": position} for i, position in enumerate(senders[:count])],
        "ris": [
            {
                "position": position,
                "normal": normal,
                "size": size,
                "profile": {"type": "optimal", "from": f"ap{i}", "to": target, **profile},
            }
            for i, (position, normal, target) in enumerate(mounts[:count])
        ],
        "map": {"area": [[0, 0], [12, 8]], "cell": 0.1},
    }


def printed_boards():
    """Profiles for 28 GHz, without their steering. The second's pitch is about a quarter of a wavelength."""

    def board(pitch, length, width, *states):
        patches = [
            {"x": [f"{side * 0.15} mm", f"{side * length} mm"], "y": [-width / 2e3, width / 2e3]} for side in (-1, 1)
        ]
        cell = {
            "pitch": pitch / 1e3,
            "board": {"permittivity": 3.55, "loss_tangent": 0.0027, "thickness": "0.813 mm"},
            "copper": patches,
            "loads": [{"x": ["-0.15 mm", "0.15 mm"], "y": ["-0.1 mm", "0.1 mm"], "along": "x"}],
        }
        return {"type": "elements", "cell": cell, "states": [{"resistance": 1, key: value} for key, value in states]}

    capacitors = [("capacitance", "27 fF"), ("capacitance", "160 fF")]
    return {
        "half-wave 2-bit": board(5.35, 2.2, 3, *capacitors, ("inductance", "0.23 nH"), ("inductance", "1.25 nH")),
        "dense 1-bit": board(2.85, 1.3, 2.4, ("capacitance", "42 fF"), ("inductance", "0.34 nH")),
    }


def hall(tiles):
    """60 m by 30 m at 28 GHz, with 10 transmitters, and 0.5 m tiles spread along its two long walls."""
    random = np.random.default_rng(1)
    senders = [[6.3 + 12 * (i // 2), 8.4 + 13 * (i % 2), 5] for i in range(10)]
    ris = [
        {
            "position": [1 + 58 * (i + 0.5) / tiles, 30 * (i % 2), 3],
            "normal": [0, 1 - 2 * (i % 2), 0],
            "size": 0.5,
            "profile": {
                "type": "cotangent",
                "from": f"ap{10 * i // tiles}",
                "to": [*random.uniform([5, 5], [55, 25]).tolist(), 1.5],
            },
        }
        for i in range(tiles)
    ]
    return {
        "frequency": "28 GHz",
        "geometry": [{"building": rectangle(0, 0, 60, 30), "height": 8, "material": "concrete"}],
        "transmitters": [{"name": f"ap{i}", "position": position} for i, position in enumerate(senders)],
        "ris": ris,
        "map": {"area": [[0, 0], [60, 30]], "cell": 1},
    }


def deep_sites():
    """Four interiors that only many orders of path light, in 0.25 m cells and without diffraction."""

    def site(frequency, materials, geometry, transmitter, area):
        return {
            "frequency": frequency,
            "materials": materials,
            "geometry": geometry,
            "transmitters": [{"position": transmitter, "power": 20}],
            "map": {"area": area, "height": 1.2, "cell": 0.25, "antenna": {"polarization": "both"}},
            "propagation": {"diffraction": False},
        }

    def corridor(**roughness):
        outline = [[0, 0], [18, 0], [18, 14], [15, 14], [15, 3], [0, 3], [0, 0]]
        geometry = walls(outline, 3, "stone")
        for part in (rectangle(0, 0, 18, 3), rectangle(15, 3, 18, 14)):
            geometry += [level(part, 0, "stone"), level(part, 3, "ceiling")]
        ceiling = {"permittivity": 1.48, "conductivity": 0.0395, "thickness": 0.015}
        materials = {"stone": stone | roughness, "ceiling": ceiling | roughness}
        return site(28e9, materials, geometry, [1, 1.4, 2.4], [[15, 3], [18, 14]])

    stone = {"permittivity": 5.24, "conductivity": 0.626}
    floor = rectangle(0, 0, 32, 12)
    offices = [*closed(floor, 3, "stone"), level(floor, 0, "stone")]
    for near, far in ((5, 0), (7, 12)):
        offices += walls([[0, near], [32, near]], 3, "board")
        for x in range(4, 32, 4):
            offices += walls([[x, near], [x, far]], 3, "board")
    board = {"permittivity": 2.73, "conductivity": 0.042, "thickness": 0.025}
    floor = rectangle(0, 0, 30, 20)
    warehouse = [*closed(floor, 6, "stone"), level(floor, 0, "stone")]
    for y in (4, 9, 14):
        warehouse += closed(rectangle(4, y, 26, y + 1), 4, "steel")
    steel = {"permittivity": 1, "conductivity": 1e7}
    return {
        "corridor": corridor(),
        "rough corridor": corridor(scattering=0.4),
        "offices": site(
            5.5e9,
            {"stone": stone | {"conductivity": 0.175}, "board": board},
            offices,
            [1.7, 2.2, 2.5],
            [[0, 1], [32, 11]],
        ),
        "warehouse": site(28e9, {"stone": stone, "steel": steel}, warehouse, [2.3, 1.7, 3], [[4, 10], [26, 14]]),
    }


def crown(centre, random):
    """A knobbly ball, 5 m across, in 576 triangles: its corners, and their numbers from 0."""
    around, rings = 24, 12
    polar, azimuth = np.meshgrid(
        np.pi * np.arange(1, rings + 1) / (rings + 1), 2 * np.pi * np.arange(around) / around, indexing="ij"
    )
    ways = np.stack([np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)], -1)
    ways = np.vstack([ways.reshape(-1, 3), [[0, 0, 1], [0, 0, -1]]])
    top, lowest = around * rings, around * (rings - 1)
    faces = []
    for i, j in ((i, (i + 1) % around) for i in range(around)):
        faces += [[top, i, j], [top + 1, lowest + j, lowest + i]]
        for ring in range(0, lowest, around):
            faces += [[ring + i, ring + around + i, ring + j], [ring + j, ring + around + i, ring + around + j]]
    return centre + ways * random.uniform(2.35, 2.65, (len(ways), 1)), np.array(faces)


def orchard(folder, receivers=100):
    """100 trees, about 10 m apart, and receivers among them."""
    random = np.random.default_rng(1)
    lines, count = [], 0
    for x, y in np.ndindex(10, 10):
        corners, faces = crown([*(10 * np.array([x, y]) + 5 + random.uniform(-2, 2, 2)), 5], random)
        lines += [f"v {x:.4f} {y:.4f} {z:.4f}" for x, y, z in corners]
        lines += [f"f {a} {b} {c}" for a, b, c in faces + count + 1]
        count += len(corners)
    (folder / "trees.obj").write_text("\n".join(lines) + "\n")
    return {
        "frequency": 3.5e9,
        "materials": {
            "soil": {"permittivity": 13, "conductivity": 0.27},
            "timber": {"permittivity": 1.99, "conductivity": 0.018},
        },
        "geometry": [
            level(rectangle(-50, -50, 150, 150), 0, "soil"),
            {"mesh": str(folder / "trees.obj"), "material": "timber"},
        ],
        "transmitters": [{"position": [-10, 48, 10], "power": 0}],
        "receivers": [{"position": [*xy, 1.5]} for xy in random.uniform(0, 100, (receivers, 2)).tolist()],
    }


def blocks(places, pitch, side):
    """Brick blocks, 10 to 30 m high. Each keeps its height, whichever others there are."""
    for x, y in ((pitch * i + 6, pitch * j + 6) for i in places for j in places):
        height = np.random.default_rng([x + 10**6, y + 10**6]).uniform(10, 30)
        yield {"building": rectangle(x, y, x + side, y + side), "height": height, "material": "brick"}


def grid_city(count):
    """Blocks of 28 m on streets of 12 m."""
    half = 20 * count + 40
    ground = level(rectangle(-half, -half, half, half), 0, "concrete")
    geometry = [ground, *blocks(range(-(count // 2), count - count // 2), 40, 28)]
    return {"frequency": "3.5 GHz", "geometry": geometry, "transmitters": [{"position": [1, 2, 35]}]}


def hilly_city(folder, side, sectors):
    """Blocks of 40 m on streets of 20 m, over hills of 40 m. Sites of three sectors stand 1.8 km apart."""
    step, half = 50, side / 2
    places = step * np.arange(-(half // step) - 2, half // step + 3)
    x, y = np.meshgrid(places, places[::-1])
    header = f"ncols {len(places)}\nnrows {len(places)}\nxllcenter {places[0]}\nyllcenter {places[0]}\ncellsize {step}"
    heights = 12 * np.cos(x / 370) * np.cos(y / 430) + 8 * np.cos((x + 2 * y) / 900)
    np.savetxt(folder / "heights.asc", heights, "%.2f", header=header, comments="")
    turns = np.pi / 3 * np.arange(6)
    masts = [[0, 0], *(60 * np.round(30 * np.stack([np.cos(turns), np.sin(turns)], -1))).tolist()]
    transmitters = [
        {
            "position": {"x": masts[i // 3][0] + 1, "y": masts[i // 3][1] + 2, "above_ground": 35},
            "power": 46,
            "antenna": {"type": "sector", "azimuth": 120 * (i % 3) + 30, "downtilt": 4},
        }
        for i in range(sectors)
    ]
    reach = int(half // 60)
    return {
        "frequency": "3.5 GHz",
        "geometry": [
            {"terrain": str(folder / "heights.asc"), "material": "medium_dry_ground"},
            *blocks(range(-reach, reach), 60, 40),
        ],
        "transmitters": transmitters,
        "map": {"area": [[-half, -half], [half, half]], "cell": 5, "above_ground": 1.5},
    }


def town():
    """Opaque blocks with rough walls at 28 GHz, lit from a lamp post."""
    return grid_city(10) | {
        "frequency": "28 GHz",
        "transmitters": [{"position": [1, 2, 8], "power": 50}],
        "map": {"area": [[-200, -200], [200, 200]], "cell": 1},
        "propagation": {"scattering": 0.4},
    }


def storeys(count, outline, slabs, material):
    """Outer walls of concrete, and `slabs(storey)` for the parts of each floor. A storey is 3 m high."""
    geometry = [*closed(outline, 3 * count, "concrete"), level(outline, 0, "concrete")]
    return geometry + [level(part, 3 * storey, material) for storey in range(1, count) for part in slabs(storey)]


def stairwell():
    """Four opaque storeys with rough walls. Each floor is open at the other end, and the map is of the highest."""

    def slabs(storey):
        return [rectangle(2 * (storey % 2), 0, 10 + 2 * (storey % 2), 4)]

    return {
        "frequency": "5.5 GHz",
        "geometry": storeys(4, rectangle(0, 0, 12, 4), slabs, "concrete"),
        "transmitters": [{"position": [9, 1.3, 2.2], "power": 30}],
        "map": {"area": [[0, 0], [12, 4]], "cell": 0.25, "height": 10.2},
        "propagation": {"scattering": 0.3},
    }


def office_floors():
    """800 receivers on four floors of offices at 2 GHz."""
    outline = rectangle(0, 0, 40, 15)
    geometry = storeys(4, outline, lambda storey: [outline], "slab")
    partitions = [[[0, y], [40, y]] for y in (6, 9)]
    partitions += [[[x, near], [x, far]] for x in range(4, 40, 4) for near, far in ((0, 6), (9, 15))]
    geometry += [
        {"wall": line, "base": 3 * storey, "height": 3, "material": "board"}
        for storey in range(4)
        for line in partitions
    ]
    places = np.random.default_rng(1).uniform([0.3, 0.3], [39.7, 14.7], (800, 2)).tolist()
    return {
        "frequency": "2 GHz",
        "materials": {"slab": {"like": "concrete", "thickness": 0.25}, "board": {"like": "brick", "thickness": 0.1}},
        "geometry": geometry,
        "transmitters": [{"position": [6.3, 7.4, 2.5], "power": 20}],
        "receivers": [{"position": [*xy, 1.2 + 3 * (i % 4)]} for i, xy in enumerate(places)],
    }


def furnished_room(seed):
    """A room of 12 m by 8 m with screens, cupboards and a column. Its frequency and roughness vary too."""
    random = np.random.default_rng(seed)
    geometry = [*closed(rectangle(0, 0, 12, 8), 3, "concrete"), level(rectangle(0, 0, 12, 8), 0, "concrete")]
    geometry += walls([[5, 0], [5, random.uniform(5, 7)]], 3, "concrete")
    for x, y in random.uniform([1, 1], [10, 6], (3, 2)).tolist():
        line = [[x, y], [x + random.uniform(-1, 1), y + 1.5]]
        geometry.append(
            {"wall": line, "height": random.uniform(1.5, 2.2), "material": "plasterboard", "thickness": 0.025}
        )
    for (x, y), height in zip(random.uniform([1, 1], [10, 6], (3, 2)).tolist(), (1.8, 2, 3), strict=True):
        geometry += closed(rectangle(x, y, x + 0.5, y + random.uniform(0.4, 1.2)), height, "metal")
    return {
        "frequency": [2.4e9, 5.5e9, 10e9, 28e9][seed % 4],
        "geometry": geometry,
        "transmitters": [{"position": [0.7, random.uniform(1, 7), 2.4], "power": 20}],
        "map": {"area": [[0, 0], [12, 8]], "cell": 0.25, "height": 1.2},
        "propagation": {"scattering": [0, 0.3][seed // 4 % 2]},
    }
