"""A risray tile in Sionna RT's street canyon: both trace the links by way of it, and their results are compared.

pip install '.[sionna]' && python examples/sionna_link.py
"""

import numpy as np
from sionna import rt

import risray
import risray.sionna

FREQUENCY = 28e9
TRANSMITTER = [-5.0, -7.0, 6.0]
RECEIVERS = {"in the beam": [25.0, -6.0, 1.5], "in the mirror's direction": [5.0, -7.0, 6.0]}

scene = risray.Scene(
    {
        "frequency": FREQUENCY,
        "geometry": [{"import": rt.scene.simple_street_canyon}],
        "transmitters": [{"name": "bs", "position": TRANSMITTER, "power": "0 dBm"}],
        "receivers": [{"name": name, "position": position} for name, position in RECEIVERS.items()],
        "ris": [
            {
                "name": "tile",
                "position": [0, 9.57, 6],
                "normal": [0, -1, 0],
                "size": 0.1,
                "profile": {"type": "cotangent", "cells": 8, "from": "bs", "to": "in the beam"},
            }
        ],
    }
)

canyon = rt.load_scene(rt.scene.simple_street_canyon)
canyon.frequency = FREQUENCY
canyon.tx_array = canyon.rx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
canyon.add(rt.Transmitter("bs", TRANSMITTER))
for name, position in RECEIVERS.items():
    canyon.add(rt.Receiver(name, position))
risray.sionna.add_tile(canyon, scene.tiles[0])
paths = risray.sionna.tile_paths(canyon, max_depth=2, refraction=False, seed=1)  # the tile and one reflection
gains, _ = paths.cir(out_type="numpy")


def within_their_depth(path: risray.RayPath) -> bool:
    return sorted(step.kind for step in path.interactions) in (["ris"], ["reflection", "ris"])


print(f"{'Power by way of the tile':28}{'every path':>12}{'to depth 2':>12}{'Sionna':>12}{'difference':>12}")
for link, theirs in zip(scene.links(), gains, strict=True):
    ours = 10 * np.log10(sum(10 ** (path.power_dbm / 10) for path in link.paths if within_their_depth(path)))
    dbm = 10 * np.log10(np.sum(np.abs(theirs) ** 2))
    print(f"{link.receiver:28}{link.ris_dbm:8.2f} dBm{ours:8.2f} dBm{dbm:8.2f} dBm{dbm - ours:+9.3f} dB")
