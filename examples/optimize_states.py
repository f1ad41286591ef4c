"""Chooses a tile's states for two users on the exported matrices, and confirms the gain with a link budget.

python examples/optimize_states.py
"""

from typing import Any

import numpy as np

import risray


def room(profile: dict[str, Any]) -> risray.Scene:
    """A screen hides two desks from the access point, and a 2-bit tile of 28 x 28 elements sees them all."""
    tile = {"position": [4, 5, 1.5], "normal": [0, -1, 0], "size": 0.15}
    horn = {"type": "horn", "gain": 20, "look_at": "tile"}
    return risray.Scene(
        {
            "frequency": "28 GHz",
            "geometry": [
                {"wall": [[0, 0], [8, 0], [8, 5], [0, 5], [0, 0]], "height": 3, "material": "concrete"},
                {"wall": [[3.5, 0], [3.5, 3]], "height": 3, "material": "metal"},
            ],
            "transmitters": [{"name": "ap", "position": [2, 2, 1.5], "power": 10, "antenna": horn}],
            "receivers": [{"name": "left", "position": [4.4, 2, 1]}, {"name": "right", "position": [7, 4, 1]}],
            "ris": [tile | {"name": "tile", "profile": {"type": "elements", "bits": 2} | profile}],
        }
    )


start = room({"from": "ap", "to": "left"})
parts = start.channel().elements
assert parts is not None
(grid,) = parts.tiles
cascade = parts.G * parts.H.T  # by receiver and element; one transmitter needs just one term for each element

# Each element in turn takes the state that maximizes the product of the two powers.
layout = start.layouts()[0].layout.ravel()
for _ in range(10):
    fields = parts.matrix(grid.states[layout])[:, 0]
    for element, own in enumerate(cascade.T):
        tried = fields + np.outer(grid.states - grid.states[layout[element]], own)
        layout[element] = np.abs(tried).prod(axis=1).argmax()
        fields = tried[layout[element]]

predicted_dbm = 10 + 20 * np.log10(np.abs(fields))
optimized = room({"layout": layout.reshape(grid.rows, grid.columns)})
print("dBm     before  matrices  link, exact paths  link, all paths")
for before, predicted, after in zip(start.links(), predicted_dbm, optimized.links(), strict=True):
    exact = 10 * np.log10(10 ** (after.coherent_dbm / 10) - 10 ** (after.remainder_dbm / 10))
    print(f"{after.receiver:6} {before.coherent_dbm:7.2f} {predicted:9.2f} {exact:18.2f} {after.coherent_dbm:16.2f}")
