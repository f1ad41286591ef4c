"""Link budgets and coverage with reconfigurable intelligent surfaces.

>>> import risray
>>> scene = risray.Scene("examples/corridor.yaml")
>>> power_dbm = scene.map().power_dbm
"""

from risray._native import InputError
from risray._native import version as __version__
from risray._results import (
    Cells,
    Complexity,
    Design,
    Figures,
    Hardware,
    Harmonic,
    Interaction,
    Link,
    Map,
    Pattern,
    RayPath,
    Region,
    Remainder,
    Response,
    Study,
    Variant,
)
from risray._scene import ModelWarning, Scene, Tile

__all__ = [
    "Cells",
    "Complexity",
    "Design",
    "Figures",
    "Hardware",
    "Harmonic",
    "InputError",
    "Interaction",
    "Link",
    "Map",
    "ModelWarning",
    "Pattern",
    "RayPath",
    "Region",
    "Remainder",
    "Response",
    "Scene",
    "Study",
    "Tile",
    "Variant",
    "__version__",
]
