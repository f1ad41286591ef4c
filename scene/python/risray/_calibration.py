"""The results of a calibration, with the names and the units of the command's JSON."""

from dataclasses import dataclass, field

from risray._results import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class FitErrors:
    """Of the predictions less the measurements. Cross-validated, each place is predicted from the others alone."""

    rmse_db: float
    mean_db: float
    cross_validated_rmse_db: float
    points_without_a_path: int


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedValue:
    """One value of the scene, with its error at 95 %. If it was left alone, `remark` says why."""

    kind: str
    subject: str
    unit: str
    before: float
    after: float
    error: float
    is_fitted: bool
    remark: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration:
    """How well a scene predicts a survey. The arrays follow the file's rows, and `scene_text` is the fitted YAML."""

    before: FitErrors
    offsets_only: FitErrors
    calibrated: FitErrors
    distance_law: FitErrors
    law_exponent: float
    no_path_dbm: float
    points: int
    places: int
    values: list[FittedValue] = field(repr=False)
    measured_dbm: Floats = field(repr=False)
    before_dbm: Floats = field(repr=False)
    calibrated_dbm: Floats = field(repr=False)
    cross_validated_dbm: Floats = field(repr=False)
    scene_text: str = field(repr=False)
