"""Link budgets and coverage with reconfigurable intelligent surfaces.

>>> import risray
>>> scene = risray.Scene("examples/corridor.yaml")
>>> power_dbm = scene.map().power_dbm
"""

from risray._calibration import Calibration, FitErrors, FittedValue
from risray._native import InputError
from risray._native import version as __version__
from risray._plans import (
    Dropped,
    Figures,
    Fitting,
    Floor,
    Hardware,
    PlacedDevice,
    Placement,
    Range,
    Region,
    Study,
    Variant,
)
from risray._results import (
    Cells,
    Complexity,
    Design,
    Harmonic,
    Interaction,
    Link,
    Map,
    Pattern,
    RayPath,
    Remainder,
    Response,
    Sweep,
)
from risray._scene import ModelWarning, Scene, Tile

__all__ = [
    "Calibration",
    "Cells",
    "Complexity",
    "Design",
    "Dropped",
    "Figures",
    "FitErrors",
    "FittedValue",
    "Fitting",
    "Floor",
    "Hardware",
    "Harmonic",
    "InputError",
    "Interaction",
    "Link",
    "Map",
    "ModelWarning",
    "Pattern",
    "PlacedDevice",
    "Placement",
    "Range",
    "RayPath",
    "Region",
    "Remainder",
    "Response",
    "Scene",
    "Study",
    "Sweep",
    "Tile",
    "Variant",
    "__version__",
]
