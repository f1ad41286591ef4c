"""Link budgets and coverage with reconfigurable intelligent surfaces.

>>> import risray
>>> scene = risray.Scene("examples/corridor.yaml")
>>> power_dbm = scene.map().power_dbm
"""

from risray._calibration import Calibration, FitErrors, FittedValue
from risray._channels import Channel, ElementChannels, ElementGrid, Port, Route
from risray._designs import CodebookEntry, Copper, CopperShape, Design, Layout, OrderShare
from risray._impedance import ReflectionMatrix, reflection_matrix
from risray._native import Cancelled, InputError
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
from risray._records import ModelWarning
from risray._results import (
    Cells,
    Complexity,
    Harmonic,
    Interaction,
    Link,
    Map,
    Pattern,
    PowerBalance,
    PrintedCell,
    RayPath,
    Remainder,
    Response,
    StateReflections,
    Sweep,
)
from risray._scene import Scene, Tile
from risray._workspace import Workspace

__all__ = [
    "Calibration",
    "Cancelled",
    "Cells",
    "Channel",
    "CodebookEntry",
    "Complexity",
    "Copper",
    "CopperShape",
    "Design",
    "Dropped",
    "ElementChannels",
    "ElementGrid",
    "Figures",
    "FitErrors",
    "FittedValue",
    "Fitting",
    "Floor",
    "Hardware",
    "Harmonic",
    "InputError",
    "Interaction",
    "Layout",
    "Link",
    "Map",
    "ModelWarning",
    "OrderShare",
    "Pattern",
    "PlacedDevice",
    "Placement",
    "Port",
    "PowerBalance",
    "PrintedCell",
    "Range",
    "RayPath",
    "ReflectionMatrix",
    "Region",
    "Remainder",
    "Response",
    "Route",
    "Scene",
    "StateReflections",
    "Study",
    "Sweep",
    "Tile",
    "Variant",
    "Workspace",
    "__version__",
    "reflection_matrix",
]
