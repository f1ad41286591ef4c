"""One timed job for a peer, in that peer's own environment. speed.py starts it, and reads the JSON that it prints."""

import json
import statistics
import sys
import time
from pathlib import Path

import numpy as np


def timed(work, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def triangles_of(entry):
    """Of a convex `polygon`, or of a `mesh` that is an OBJ file of triangles."""
    if "polygon" in entry:
        corners = entry["polygon"]
        return np.array([[corners[0], *corners[i : i + 2]] for i in range(1, len(corners) - 1)])
    lines = [line.split() for line in Path(entry["mesh"]).read_text().splitlines()]
    corners = np.array([line[1:] for line in lines if line[0] == "v"], float)
    return corners[np.array([line[1:] for line in lines if line[0] == "f"], int) - 1]


def built(rt, site):
    """One object for each of a risray scene's materials. An opaque one is a thick slab."""
    import mitsuba as mi

    scene = rt.load_scene()
    objects = []
    for name, keys in site["materials"].items():
        corners = np.concatenate([triangles_of(entry) for entry in site["geometry"] if entry["material"] == name])
        mesh = mi.Mesh(name, 3 * len(corners), len(corners))
        buffers = mi.traverse(mesh)
        buffers["vertex_positions"] = mi.Float(corners.astype(np.float32).ravel())
        buffers["faces"] = mi.UInt(np.arange(3 * len(corners), dtype=np.uint32))
        buffers.update()
        material = rt.RadioMaterial(
            f"{name}-material",
            thickness=keys.get("thickness", 10),
            relative_permittivity=keys["permittivity"],
            conductivity=keys["conductivity"],
            scattering_coefficient=keys.get("scattering", 0),
        )
        objects.append(rt.SceneObject(mi_mesh=mesh, name=name, radio_material=material))
    scene.edit(add=objects)
    return scene


def lit(transmitter, site=None):
    """Munich, unless a risray scene is given."""
    import sionna.rt as rt

    scene = built(rt, site) if site else rt.load_scene(rt.scene.munich)
    scene.frequency = site["frequency"] if site else 3.5e9
    scene.tx_array = scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
    scene.add(rt.Transmitter("tx", transmitter))
    return rt, scene


def radio_map(transmitter, depth, runs, refraction=False, diffraction=False):
    rt, scene = lit(transmitter)
    solver = rt.RadioMapSolver()

    def trace(rays):
        area = {"center": [0, 0, 1.5], "orientation": [0, 0, 0], "size": [1000, 1000], "cell_size": [1, 1]}
        effects = {"refraction": refraction, "diffraction": diffraction, "edge_diffraction": diffraction}
        return solver(scene, **area, **effects, max_depth=depth, samples_per_tx=rays).path_gain.numpy()

    trace(10**5)  # compiles the kernels
    seconds, gain = timed(lambda: trace(10**8), runs)
    return {"seconds": seconds, "empty": float(np.mean(gain == 0))}


def converged_map(site, reference, runs, patience=60):
    """The fewest rays, and then the least depth, that put 90 % of the cells within 1 dB.

    If a map of over `patience` seconds still fails, it gives the shallowest that does as well, as a lower bound.
    """
    transmitter, grid = site["transmitters"][0], site["map"]
    rt, scene = lit(transmitter["position"], site)
    solver = rt.RadioMapSolver()
    wanted = 10 ** ((np.array(reference) - transmitter["power"]) / 10)
    low, high = np.array(grid["area"], float)
    keys = {
        "center": [*((low + high) / 2).tolist(), grid["height"]],
        "orientation": [0, 0, 0],
        "size": (high - low).tolist(),
        "cell_size": [grid["cell"]] * 2,
        "refraction": any("thickness" in material for material in site["materials"].values()),
        "diffuse_reflection": any("scattering" in material for material in site["materials"].values()),
    }

    def trace(rays, depth):
        return solver(scene, **keys, max_depth=depth, samples_per_tx=rays).path_gain.numpy()[0]

    def attempt(rays, depth):
        seconds, gain = timed(lambda: trace(int(rays), depth), runs)
        within = float(np.mean(np.abs(np.log10(gain / wanted + 1e-30)) <= 0.1))
        return {"seconds": seconds, "within": within, "settings": f"{rays:.2g} rays at depth {depth}"}

    *depths, deepest = 8, 12, 16, 24, 32
    trace(1000, deepest)  # compiles the kernels
    rays = 1e6
    while (found := attempt(rays, deepest))["within"] < 0.9 and found["seconds"] < patience:
        rays *= 2**0.5 if found["within"] > 0.7 else 2
    enough = 0.9 if found["within"] >= 0.9 else found["within"] - 0.02
    shallower = (attempt(rays, depth) for depth in depths)
    return next((each for each in shallower if each["within"] >= enough), found)


def paths(transmitter, receivers, runs, site=None):
    rt, scene = lit(transmitter, site)
    for i, position in enumerate(receivers):
        scene.add(rt.Receiver(f"rx{i}", position))
    solver = rt.PathSolver()

    def trace(rays):
        parts = solver(scene, max_depth=3, refraction=False, samples_per_src=rays).a
        return float(sum((part.numpy() ** 2).sum() for part in parts))

    trace(10**3)
    seconds, power = timed(lambda: trace(10**6), runs)  # the solver's default
    return {"seconds": seconds, "power": power}


def ris_links(transmitter, target, receivers, runs):
    from sionna import rt

    batch = 500  # its tensors hold every cell for every receiver
    scene = rt.load_scene()
    scene.frequency = 28e9
    scene.tx_array = scene.rx_array = rt.PlanarArray(1, 1, 0.5, 0.5, "iso", "V")
    scene.add(rt.Transmitter("tx", transmitter))
    scene.add(rt.RIS("ris", [0, 0, 0], 56, 56))
    scene.get("ris").phase_gradient_reflector(np.float32(transmitter), np.float32(target))
    for i in range(batch):
        scene.add(rt.Receiver(f"rx{i}", receivers[i]))

    def trace():
        return (
            np.abs(scene.compute_paths(los=False, reflection=False).cir()[0].numpy().reshape(batch, -1).sum(axis=1))
            ** 2
        )

    trace()
    seconds, gains = 0, []
    for first in range(0, len(receivers), batch):
        for i in range(batch):
            scene.get(f"rx{i}").position = receivers[first + i]
        more, gain = timed(trace, runs)
        seconds += more
        gains += gain.tolist()
    return {"seconds": seconds, "gains": gains}


if __name__ == "__main__":
    job = json.load(sys.stdin)
    jobs = {each.__name__: each for each in (radio_map, converged_map, paths, ris_links)}
    print(json.dumps(jobs[job.pop("job")](**job)))
