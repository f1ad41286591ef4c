"""Results as plain objects. Their fields have the names and the units of the command's JSON.

A power is -inf where there is no path, and a figure that does not apply is NaN.
"""

from dataclasses import dataclass, field
from math import inf, nan

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Layer = NDArray[np.float32]


@dataclass(frozen=True, eq=False, kw_only=True)
class Interaction:
    """A point of a path. Its kind is reflection, transmission, diffraction or ris."""

    kind: str
    name: str
    position: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class RayPath:
    """One path. Azimuth runs from +x towards +y, and an arrival is where the wave comes from."""

    power_dbm: float
    phase_deg: float
    delay_ns: float
    departure_azimuth_deg: float
    departure_elevation_deg: float
    arrival_azimuth_deg: float
    arrival_elevation_deg: float
    interactions: list[Interaction]
    doppler_hz: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Response:
    """A link across the scene's band."""

    frequency_hz: Floats
    coherent_dbm: Floats
    phase_deg: Floats
    ris_dbm: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Remainder:
    """The power of the paths that are not listed, by their delay."""

    delay_ns: Floats
    power_dbm: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Link:
    """One transmitter and one receiver, with their strongest exact path first. Noise and rate need a bandwidth.

    Every total includes the remainder. 19 of 20 results are within their error of what listing every path gives.
    """

    transmitter: str
    receiver: str
    coherent_dbm: float
    incoherent_dbm: float
    ris_dbm: float
    delay_spread_ns: float
    best_server: bool
    noise_dbm: float | None = None
    snr_db: float | None = None
    sinr_db: float | None = None
    rate_mbps: float | None = None
    response: Response | None = field(default=None, repr=False)
    paths: list[RayPath] = field(repr=False)
    error_db: float = nan
    coherent_error_db: float = nan
    remainder_dbm: float = -inf
    remainder: Remainder | None = field(default=None, repr=False)
    repeater_dbm: float = -inf
    transmitter_position: Floats | None = field(default=None, repr=False)
    receiver_position: Floats | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Map:
    """Layers with rows by rising y and columns by rising x. Each cell is the link from its strongest transmitter.

    `cell_class` is 0 outdoors, 1 indoors and 2 outside the map's polygon. SNR, SINR and rate need a bandwidth.
    `best_server` numbers the `transmitters`. `crs` is the WKT of x and y, if the scene has a place on the earth.
    """

    corner: Floats
    cell_m: float
    height_m: float
    power_dbm: Layer = field(repr=False)
    ris_dbm: Layer = field(repr=False)
    best_server: Layer = field(repr=False)
    delay_spread_ns: Layer = field(repr=False)
    departure_azimuth_deg: Layer = field(repr=False)
    departure_elevation_deg: Layer = field(repr=False)
    arrival_azimuth_deg: Layer = field(repr=False)
    arrival_elevation_deg: Layer = field(repr=False)
    cell_class: NDArray[np.uint8] = field(repr=False)
    snr_db: Layer | None = field(default=None, repr=False)
    sinr_db: Layer | None = field(default=None, repr=False)
    rate_mbps: Layer | None = field(default=None, repr=False)
    error_db: Layer | None = field(default=None, repr=False)
    transmitters: list[str] = field(default_factory=list, repr=False)
    above_ground: bool = False
    crs: str | None = field(default=None, repr=False)

    @property
    def x(self) -> Floats:
        """The centre of each column."""
        return np.asarray(self.corner[0] + (np.arange(self.power_dbm.shape[1]) + 0.5) * self.cell_m)

    @property
    def y(self) -> Floats:
        """The centre of each row."""
        return np.asarray(self.corner[1] + (np.arange(self.power_dbm.shape[0]) + 0.5) * self.cell_m)


@dataclass(frozen=True, eq=False, kw_only=True)
class Harmonic:
    """One propagating Floquet order, with its direction in the tile's frame."""

    order: int
    angle_deg: float
    magnitude: float
    phase_deg: float
    power_fraction: float
    direction: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Cells:
    """The impedances of one period, in ohms."""

    resistance: Floats
    reactance: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Complexity:
    """What it takes to build a profile. Reactances are in ohms."""

    needs_gain: bool
    needs_loss: bool
    min_reactance: float
    max_reactance: float


@dataclass(frozen=True, eq=False, kw_only=True)
class PowerBalance:
    """Shares of the power that falls on a tile. `radiated` is the integral of its pattern.

    For elements, that is split into `beam`, `mirror` and `other_lobes`, and `absorbed` into `loads` and `dielectric`.
    """

    radiated: float
    absorbed: float | None
    unaccounted: float
    beam: float | None = None
    beam_direction: Floats | None = None
    mirror: float | None = None
    other_lobes: float | None = None
    loads: float | None = None
    dielectric: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class StateReflections:
    """Of an endless board in one state, for the field along "x" or "y". `by_frequency` is at normal incidence."""

    state: int
    field_along: str
    by_frequency: NDArray[np.complex128] = field(repr=False)
    by_angle_te: NDArray[np.complex128] = field(repr=False)
    by_angle_tm: NDArray[np.complex128] = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class PrintedCell:
    """A solved cell. `coupling_gain_db` is what its steered beam gains over the local choice of states."""

    pitch_m: Floats
    error: float
    coupling_gain_db: float | None
    frequency_hz: Floats = field(repr=False)
    angle_deg: Floats = field(repr=False)
    reflections: list[StateReflections] = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Pattern:
    """One tile under a plane wave: its orders, and its cross-section `rcs_dbsm` at each `angle_deg`.

    On each side of a tile that transmits, angles count from that side's normal.
    """

    name: str
    profile: str
    size_m: Floats
    period_m: float | None
    incidence_deg: float
    azimuth_deg: float
    polarization: str
    reflected_fraction: float
    truncation_order: int
    truncation_error: float
    harmonics: list[Harmonic] = field(repr=False)
    angle_deg: Floats = field(repr=False)
    rcs_dbsm: Floats = field(repr=False)
    cells: Cells | None = None
    complexity: Complexity | None = None
    condition: float = 1.0
    transmitted_fraction: float = 0.0
    transmitted_harmonics: list[Harmonic] = field(default_factory=list, repr=False)
    transmitted_rcs_dbsm: Floats | None = field(default=None, repr=False)
    balance: PowerBalance | None = None
    cell: PrintedCell | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Sweep:
    """One tile's shares of the incident power at each of the `values`; NaN where it cannot be built."""

    name: str
    over: str
    values: Floats
    efficiency: Floats
    parasitic_fraction: Floats
