"""Compares risray's paths with those of Sionna RT's path solver, one by one. docs/validation.md has the results.

python3 tests/bench/compare_paths.py [--outliers]
"""

import sys
import tempfile
from pathlib import Path

import peers

peers.continue_with("sionna-rt")

import numpy as np  # noqa: E402
import sionna.rt as rt  # noqa: E402

FREQUENCY = 3.5e9
RECEIVERS = 200
SCENES = {  # the transmitter, and the corners of the area for receivers
    "simple_street_canyon": ([-32, 3, 12], [-80, -50], [80, 50]),
    "munich": ([8.5, 21, 27], [-60, -40], [170, 260]),
}
CASES = [
    ("reflected, transmitted", False, False),
    ("diffracted", True, False),
    ("diffracted at upright metal edges", True, True),
]
KINDS = {
    rt.InteractionType.SPECULAR: "reflection",
    rt.InteractionType.REFRACTION: "transmission",
    rt.InteractionType.DIFFRACTION: "diffraction",
}


def sionna_paths(name, transmitter, receivers, diffraction, metal):
    """For each receiver, a list of (kinds, points, power)."""
    scene = rt.load_scene(getattr(rt.scene, name))
    scene.frequency = FREQUENCY
    for shape in scene.objects.values() if metal else []:
        shape.radio_material = rt.ITURadioMaterial(f"metal-{shape.name}", "metal", 0.1)
    scene.tx_array = scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
    scene.add(rt.Transmitter("tx", transmitter))
    for i, position in enumerate(receivers):
        scene.add(rt.Receiver(f"rx{i}", position))
    paths = rt.PathSolver()(
        scene,
        max_depth=2 if diffraction else 3,
        samples_per_src=300_000,
        refraction=not diffraction,
        diffraction=diffraction,
        edge_diffraction=diffraction,
    )
    power = sum(part.numpy() ** 2 for part in paths.a)[:, 0, 0, 0]
    valid, kinds, points = (
        paths.valid.numpy()[:, 0],
        paths.interactions.numpy()[:, :, 0],
        paths.vertices.numpy()[:, :, 0],
    )
    found = [[] for _ in receivers]
    for receiver, path in zip(*np.nonzero(valid & (power > 0)), strict=True):
        steps = kinds[:, receiver, path] != 0
        names = tuple(KINDS[kind] for kind in kinds[steps, receiver, path])
        if ("diffraction" in names) == diffraction:
            found[receiver].append((names, points[steps, receiver, path], float(power[receiver, path])))
    return found


def risray_paths(name, transmitter, receivers, diffraction, metal):
    with tempfile.TemporaryDirectory() as folder:
        scene = peers.write_scene(
            Path(folder) / "scene.yaml",
            frequency=FREQUENCY,
            materials={key: {"like": "metal"} for key in ("glass", "wood", "marble", "brick", "concrete") if metal},
            geometry=[{"import": getattr(rt.scene, name)}],
            transmitters=[{"position": transmitter, "power": 0}],
            receivers=[{"position": position} for position in receivers],
            propagation={"reflections": 1, "transmissions": 0, "diffractions": 1}
            if diffraction
            else {"transmissions": 3, "diffraction": False},
        )
        links = peers.links_of(scene)
    found = [[] for _ in receivers]
    for paths, link in zip(found, links, strict=True):
        for path in link["paths"]:
            names = tuple(step["kind"] for step in path["interactions"])
            points = np.array([step["position"] for step in path["interactions"]]).reshape(-1, 3)
            if len(names) <= 3 and ("diffraction" in names) == diffraction:
                paths.append((names, points, 10 ** (path["power_dbm"] / 10)))
    return found


def compare(theirs, ours):
    differences, weights, shares = [], [], []
    for their_paths, our_paths in zip(theirs, ours, strict=True):
        matched = 0
        for names, points, power in their_paths:
            same = [(np.abs(p - points).max(initial=0), w) for n, p, w in our_paths if n == names]
            if same and min(same)[0] < 0.05:
                matched += power
                weights.append(power)
                if (
                    "diffraction" not in names
                    and abs(np.log10(min(same)[1] / power)) > 0.01
                    and "--outliers" in sys.argv
                ):
                    print(names, points.round(3).tolist(), 10 * np.log10([power, min(same)[1]]), file=sys.stderr)
                differences.append(10 * np.log10(min(same)[1] / power))
        if their_paths:
            shares.append(matched / sum(power for *_, power in their_paths))
    total = [sum(power for paths in side for *_, power in paths) for side in (theirs, ours)]
    size = np.abs(differences)
    return [
        f"{sum(map(len, theirs))} / {sum(map(len, ours))}",
        f"{100 * sum(weights) / total[0]:.3f} %",
        f"{100 * min(shares):.1f} %",
        f"{100 * total[1] / total[0]:.1f} %",
        f"{np.median(size):.4f} / {np.quantile(size, 0.95):.3f} / {size.max():.3f}",
        f"{100 * np.mean(size <= 0.1):.1f} %",
    ]


def at_upright_edges(found, transmitter, receivers):
    """Paths with one diffraction and an even slope. A vertical antenna's field then lies along the edge."""

    def slope(start, end):
        step = np.subtract(end, start)
        return step[2] / np.hypot(*step[:2])

    return [
        [
            path
            for path in paths
            if len(path[0]) == 1 and abs(slope(transmitter, path[1][0]) - slope(path[1][0], receiver)) < 1e-4
        ]
        for paths, receiver in zip(found, receivers, strict=True)
    ]


def off_doubled_floors(found):
    """The canyon's buildings have floors in the ground's own plane, and rounding decides which one Sionna hits."""

    def is_on_one(names, points):
        return any(
            name == "reflection" and points[i][2] < -0.01 and names[:i].count("transmission") % 2
            for i, name in enumerate(names)
        )

    return [[path for path in paths if not is_on_one(*path[:2])] for paths in found]


def main():
    print(f"Sionna RT {rt.__version__}, {RECEIVERS} receivers\n")
    print(
        "| Scene | Paths | Count, theirs / ours | Their power found | At the worst receiver | Our power over theirs",
        end="",
    )
    print(" | Difference in dB: median / 95 % / largest | Within 0.1 dB |\n|---|---|---|---|---|---|---|---|")
    for name, (transmitter, low, high) in SCENES.items():
        receivers = [[*xy, 1.5] for xy in np.random.default_rng(1).uniform(low, high, (RECEIVERS, 2)).tolist()]
        for paths, diffraction, metal in CASES:
            case = (name, transmitter, receivers, diffraction, metal)
            sides = [sionna_paths(*case), risray_paths(*case)]
            if metal:
                sides = [at_upright_edges(side, transmitter, receivers) for side in sides]
            row = [name, paths, *compare(*sides)]
            print("| " + " | ".join(row) + " |", flush=True)
            if name == "simple_street_canyon" and not diffraction:
                print(
                    "| "
                    + " | ".join([name, "the same, off doubled floors", *compare(*map(off_doubled_floors, sides))])
                    + " |"
                )


if __name__ == "__main__":
    main()
