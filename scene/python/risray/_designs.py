"""What it takes to build and to drive a scene's tiles."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from risray._results import Cells, Floats, PowerBalance, PrintedCell


@dataclass(frozen=True, eq=False, kw_only=True)
class OrderShare:
    """The share of the incident power in one order."""

    order: int
    power_fraction: float


@dataclass(frozen=True, eq=False, kw_only=True)
class CopperShape:
    """A patch or an unbroken strip in the middle of its column. Sheets count from 1 at the front."""

    sheet: int
    column: int
    shape: str
    length_m: float
    width_m: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Copper:
    """The shapes of one period, which repeat along their columns at `pitch_m`, and their figures as they are drawn."""

    pitch_m: float
    columns: int
    smallest_gap_m: float
    efficiency: float
    worst_efficiency: float
    etched_efficiency: float
    error: float
    orders: list[OrderShare] = field(repr=False)
    transmitted_orders: list[OrderShare] = field(repr=False)
    shapes: list[CopperShape] = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Design:
    """A passive profile's optimized cells, sheet after sheet, and its efficiency without and with error."""

    name: str
    period_m: float
    cells: Cells
    efficiency: float
    worst_efficiency: float
    tolerance: float
    mean_with_error: float
    worst_with_error: float
    caps_hold: bool
    truncation_order: int
    truncation_error: float
    sheets: int = 1
    orders: list[OrderShare] = field(default_factory=list, repr=False)
    transmitted_orders: list[OrderShare] = field(default_factory=list, repr=False)
    copper: Copper | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class CodebookEntry:
    """The layout that serves one target."""

    name: str
    target: Floats
    layout: NDArray[np.int64] = field(repr=False)
    y_layout: NDArray[np.int64] | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Layout:
    """The states that risray chose, as a profile's `layout` takes them. `states` has the reflection of each.

    `y_layout` is for the loads along y of a printed cell that has loads along both axes. `balances` has one entry for
    each axis with loads.
    """

    name: str
    states: NDArray[np.complex128]
    layout: NDArray[np.int64] = field(repr=False)
    codebook: list[CodebookEntry] = field(repr=False)
    y_layout: NDArray[np.int64] | None = field(default=None, repr=False)
    balances: list[PowerBalance] = field(default_factory=list)
    cell: PrintedCell | None = None
