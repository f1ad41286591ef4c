from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

_File = str | PathLike[str]

version: str

class InputError(ValueError): ...

def reflection_matrix(
    impedance: Callable[[float], complex] | list[complex],
    period: float,
    frequency: float,
    incidence: float,
    truncation: int,
    /,
) -> dict[str, Any]: ...

class Control:
    def __init__(self, threads: int, progress: Callable[[str, float], object] | None) -> None: ...

class Simulation:
    @staticmethod
    def read(file: _File, models: Mapping[str, _File], /) -> Simulation: ...
    @staticmethod
    def parse(yaml: str, file: _File, models: Mapping[str, _File], /) -> Simulation: ...
    def frequency(self) -> float: ...
    def warnings(self) -> list[str]: ...
    def check(self, folder: _File | None, /) -> list[str]: ...
    def tiles(self) -> list[dict[str, Any]]: ...
    def patterns(
        self,
        incidence: float | None,
        azimuth: float | None,
        is_tm: bool,
        folder: _File | None,
        table: bool,
        table_incidences: list[float],
        /,
    ) -> dict[str, Any]: ...
    def sweep(
        self,
        axis: int,
        start: float | None,
        stop: float | None,
        points: int,
        is_tm: bool,
        folder: _File | None,
        control: Control,
        /,
    ) -> dict[str, Any]: ...
    def design(self, folder: _File | None, /) -> dict[str, Any]: ...
    def channel(
        self, response_points: int, one_term: bool, folder: _File | None, control: Control, /
    ) -> dict[str, Any]: ...
    def routes(self, folder: _File | None, control: Control, /) -> dict[str, Any]: ...
    def links(self, response_points: int, folder: _File | None, cir: bool, control: Control, /) -> dict[str, Any]: ...
    def impulse_response(self, control: Control, /) -> tuple[NDArray[np.complex64], NDArray[np.float32], list[str]]: ...
    def map(self, folder: _File | None, csv: bool, plots: list[str], control: Control, /) -> dict[str, Any]: ...
    def study(self, folder: _File | None, control: Control, /) -> tuple[dict[str, Any], list[dict[str, Any]]]: ...
    def place(self, folder: _File | None, exhaustive: bool, control: Control, /) -> dict[str, Any]: ...
    def calibrate(
        self, measurements: _File, tilts: bool, only: list[str], places: int, folder: _File | None, control: Control, /
    ) -> dict[str, Any]: ...
    def far_fields(
        self, tile: int, incident: NDArray[np.float64], outgoing: NDArray[np.float64], /
    ) -> tuple[NDArray[np.complex128], list[str]]: ...
