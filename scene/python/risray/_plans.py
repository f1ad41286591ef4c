"""The results of studies and placements, with the names and the units of the command's JSON."""

from dataclasses import dataclass, field
from math import nan

from risray._results import Floats, Map


@dataclass(frozen=True, eq=False, kw_only=True)
class Figures:
    """Statistics over an area. Gains are over the study's baseline."""

    name: str
    area_m2: float
    coverage_fraction: float
    coverage_gain: float
    median_dbm: float
    p5_dbm: float
    median_gain_db: float
    median_sinr_db: float
    p5_sinr_db: float
    median_rate_mbps: float
    p5_rate_mbps: float
    worse_area_m2: float
    ris_mean_dbm: float
    ris_max_dbm: float
    median_error_db: float = nan
    p95_error_db: float = nan
    coverage_error: float = nan
    median_cell_gain_db: float = nan
    better_area_m2: float = nan


@dataclass(frozen=True, eq=False, kw_only=True)
class Region(Figures):
    """A variant's figures in one of the scene's regions."""

    keep_out: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Fitting:
    """One thing to mount. Its kind is tile, plate, access point or repeater."""

    kind: str
    name: str
    position: Floats
    facing: Floats
    wall: str
    sticks_out_m: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Hardware:
    """What a variant takes to build. `tiles` counts the plates too."""

    tiles: int
    area_m2: float
    needs_gain: bool
    plates: int = 0
    transmitters: int = 0
    repeaters: int = 0
    removed: list[str] = field(default_factory=list)
    fittings: list[Fitting] = field(default_factory=list, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Range:
    """The coverage with other walls, and with the tiles 1 degree or 5 cm off, estimated at so many `cells`."""

    smooth_walls: float
    rough_walls: float
    turned: float
    shifted: float
    cells: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Floor(Figures):
    """A variant's figures on one floor, against the baseline on that floor."""

    height_m: float
    regions: list[Region] = field(repr=False)
    map: Map = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Variant(Figures):
    """One case of a study, with its figures for the whole map. With floors, they cover all, and `map` is the first."""

    hardware: Hardware
    regions: list[Region] = field(repr=False)
    map: Map = field(repr=False)
    range: Range | None = None
    floors: list[Floor] = field(default_factory=list, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Study:
    """The variants in the scene's order. The winner covers the most of the map.

    `tied` has it and those within the error of it, and the simplest of them to build is `recommended`.
    """

    winner: str
    baseline: str
    threshold_dbm: float
    variants: list[Variant] = field(repr=False)
    recommended: str = ""
    tied: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False, kw_only=True)
class PlacedDevice:
    """A tile or a plate, steered from the transmitter `source` to the point `to`; or an access point."""

    name: str
    position: Floats
    normal: Floats
    to: Floats | None = None
    source: str | None = None
    sticks_out_m: float = nan


@dataclass(frozen=True, eq=False, kw_only=True)
class Dropped:
    """How many positions could not be used, for one cause."""

    cause: str
    positions: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Placement:
    """What was placed, and the share of the region that it covers. `scene_text` is the placed scene as YAML."""

    threshold_dbm: float
    coverage_fraction: float
    coverage_error: float
    coverage_before: float
    coverage_without_tiles: float
    coverage_with_own_tiles: float
    needs_gain: bool
    stopped_because: str | None
    tiles: list[PlacedDevice]
    access_points: list[PlacedDevice]
    dropped: list[Dropped]
    scene_text: str = field(repr=False)
