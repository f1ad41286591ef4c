"""One timed job for a peer, in that peer's own environment. speed.py starts it, and reads the JSON that it prints."""

import json
import resource
import statistics
import sys
import time

import numpy as np


def timed(work, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def munich(transmitter):
    import sionna.rt as rt

    scene = rt.load_scene(rt.scene.munich)
    scene.frequency = 3.5e9
    scene.tx_array = scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
    scene.add(rt.Transmitter("tx", transmitter))
    return rt, scene


def radio_map(transmitter, diffraction, runs):
    rt, scene = munich(transmitter)
    solver = rt.RadioMapSolver()

    def trace(rays):
        area = {"center": [0, 0, 1.5], "orientation": [0, 0, 0], "size": [1000, 1000], "cell_size": [1, 1]}
        effects = {"refraction": False, "diffraction": diffraction, "edge_diffraction": diffraction}
        return solver(scene, **area, **effects, max_depth=3, samples_per_tx=rays).path_gain.numpy()

    trace(10**5)  # compiles the kernels
    results = {}
    for power in (7, 8):
        seconds, gain = timed(lambda power=power: trace(10**power), runs)
        results[f"1e{power}"] = {"seconds": seconds, "empty": float(np.mean(gain == 0))}
    return results


def paths(transmitter, receivers, runs):
    rt, scene = munich(transmitter)
    for i, position in enumerate(receivers):
        scene.add(rt.Receiver(f"rx{i}", position))
    solver = rt.PathSolver()

    def trace(rays):
        return float(
            sum(
                (part.numpy() ** 2).sum()
                for part in solver(scene, max_depth=3, refraction=False, samples_per_src=rays).a
            )
        )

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
    result = {"radio_map": radio_map, "paths": paths, "ris_links": ris_links}[job.pop("job")](**job)
    print(json.dumps({**result, "memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}))
