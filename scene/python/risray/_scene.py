"""Scenes and the questions that they answer."""

import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from risray import _native
from risray._calibration import Calibration
from risray._channels import Channel, Route
from risray._designs import Design, Layout
from risray._document import Document
from risray._plans import Placement, Study
from risray._records import ModelWarning, record
from risray._results import Floats, Link, Map, Pattern, Sweep

File = str | os.PathLike[str]
Progress = Callable[[str, float], object]

SWEEP_AXES = ("reflection", "incidence", "frequency", "cells")


def control(threads: int | None, progress: Progress | None) -> _native.Control:
    if threads is not None and not 1 <= threads <= 4096:
        raise _native.InputError("threads must be from 1 to 4096, or None for all cores")
    return _native.Control(threads or 0, progress)


def is_tm(polarization: str) -> bool:
    if polarization not in ("te", "tm"):
        raise _native.InputError(f"the polarization must be 'te' or 'tm', not {polarization!r}")
    return polarization == "tm"


class Scene:
    """A scene that has been read. It never changes, and may be used from several threads.

    Bad input raises InputError, and doubts arrive as ModelWarning. Long calls release the GIL and stop on Ctrl-C.
    Their `threads` limits the cores, which never changes a result. Their `progress` is called now and then, on the
    caller's thread, with a stage's name and the share of it that is done; it may raise to stop the work.
    An `output` folder gets the files that the command of the same name writes.
    """

    def __init__(
        self, source: File | Mapping[str, Any], *, folder: File | None = None, models: Mapping[str, File] | None = None
    ) -> None:
        """Reads a YAML file, or a dict with the same keys.

        `folder` is where a dict's file names start from; the default is the current one.
        `models` names the shared libraries that tiles of type "external" may run.
        """
        self._located: Callable[[str], str] = str
        libraries = {name: os.path.abspath(file) for name, file in (models or {}).items()}
        with self._errors_located():
            if isinstance(source, Mapping):
                document = Document(source, Path(folder or ".").absolute())
                self._located = document.located
                self._native = _native.Simulation.parse(document.text, document.file, libraries)
            elif folder is not None:
                raise TypeError("`folder` is for dicts; a file's names start from its own folder")
            else:
                self._native = _native.Simulation.read(source, libraries)
        self._warn(self._native.warnings())

    @property
    def frequency_hz(self) -> float:
        """The carrier."""
        return self._native.frequency()

    @property
    def tiles(self) -> list["Tile"]:
        """In the scene's order."""
        return [Tile(self, index, facts) for index, facts in enumerate(self._native.tiles())]

    def check(self, output: File | None = None) -> list[str]:
        """Builds the study's variants too, and returns the likely slips, such as a tile that faces away."""
        with self._errors_located():
            return [self._located(line) for line in self._native.check(output)]

    def patterns(
        self,
        output: File | None = None,
        *,
        incidence: float | None = None,
        azimuth: float | None = None,
        polarization: Literal["te", "tm"] = "te",
        table: bool = False,
        table_incidences: Sequence[float] = (),
    ) -> list[Pattern]:
        """Each tile under a plane wave. Angles are in degrees, and those left out are the tile's design angles."""
        with self._errors_located():
            found = self._native.patterns(
                incidence, azimuth, is_tm(polarization), output, table, list(table_incidences)
            )
        self._warn(found["warnings"])
        return [record(Pattern, tile | tile["pattern"]) for tile in found["ris"]]

    def sweep(
        self,
        over: Literal["reflection", "incidence", "frequency", "cells"],
        output: File | None = None,
        *,
        start: float | None = None,
        stop: float | None = None,
        points: int | None = None,
        polarization: Literal["te", "tm"] = "te",
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> list[Sweep]:
        """Each tile's efficiency and parasitic power over one quantity, in degrees, hertz or cells."""
        if over not in SWEEP_AXES:
            raise _native.InputError(f"a sweep is over one of {', '.join(SWEEP_AXES)}, not {over!r}")
        with self._errors_located():
            found = self._native.sweep(
                SWEEP_AXES.index(over),
                start,
                stop,
                points or 0,
                is_tm(polarization),
                output,
                control(threads, progress),
            )
        self._warn(found["warnings"])
        return [record(Sweep, found | tile) for tile in found["ris"]]

    def designs(self, output: File | None = None) -> list[Design]:
        """The cells that were optimized for each tile of type "passive", and on a board its copper."""
        with self._errors_located():
            found = self._native.design(output)
        self._warn(found["warnings"])
        return [record(Design, tile) for tile in found["ris"]]

    def layouts(self, output: File | None = None) -> list[Layout]:
        """The states that were chosen for each steered tile of type "elements", and its codebook."""
        with self._errors_located():
            found = self._native.design(output)
        self._warn(found["warnings"])
        return [record(Layout, tile) for tile in found["layouts"]]

    def links(
        self,
        output: File | None = None,
        *,
        response: int = 0,
        cir: bool = False,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> list[Link]:
        """Every transmitter with every receiver. `response` adds so many frequencies across the scene's band."""
        if not 0 <= response <= 100_000:
            raise _native.InputError("a response takes 0 to 100 000 frequencies")
        with self._errors_located():
            found = self._native.links(response, output, cir, control(threads, progress))
        self._warn(found["warnings"])
        return [record(Link, link) for link in found["links"]]

    def impulse_response(
        self, *, threads: int | None = None, progress: Progress | None = None
    ) -> tuple[NDArray[np.complex64], NDArray[np.float32]]:
        """The paths as `a, tau`, laid out as by Sionna's `Paths.cir(normalize_delays=False, out_type="numpy")`.

        `a` has the baseband gains, without the transmit power, as [receiver, its port, transmitter, 1, path, 1].
        `tau` has the delays in seconds, as [receiver, transmitter, path]. A path that is not there has 0 and -1.
        """
        with self._errors_located():
            gains, delays, doubts = self._native.impulse_response(control(threads, progress))
        self._warn(doubts)
        return gains, delays

    def channel(
        self,
        output: File | None = None,
        *,
        response: int = 0,
        one_term: bool = False,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Channel:
        """The channel between all ports, and through each element of the tiles of type "elements".

        An array with `ports: true` keeps its elements apart. `response` adds so many frequencies across the band.
        `one_term` gives each element one column of G, even where that is not exact.
        """
        with self._errors_located():
            found = self._native.channel(response, one_term, output, control(threads, progress))
        self._warn(found["warnings"])
        for number, grid in enumerate(found["tiles"], 1):
            grid["coupling"] = found.get("coupling" if number == 1 else f"coupling{number}")
        return record(Channel, found | {"elements": found if "D" in found else None})

    def routes(
        self, output: File | None = None, *, threads: int | None = None, progress: Progress | None = None
    ) -> list[Route]:
        """The power along each route of receivers: without the tiles, with them fixed, and with them tracking."""
        with self._errors_located():
            found = self._native.routes(output, control(threads, progress))
        self._warn(found["warnings"])
        return [record(Route, route) for route in found["routes"]]

    def map(
        self,
        output: File | None = None,
        *,
        csv: bool = False,
        plots: Sequence[str] = (),
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Map:
        """The received power, and the other layers, over the scene's map."""
        with self._errors_located():
            found = self._native.map(output, csv, list(plots), control(threads, progress))
        self._warn(found["warnings"])
        return record(Map, found)

    def study(
        self, output: File | None = None, *, threads: int | None = None, progress: Progress | None = None
    ) -> Study:
        """Maps and compares the study's variants."""
        with self._errors_located():
            found, maps = self._native.study(output, control(threads, progress))
        self._warn(found["warnings"])
        variants = found["variants"]
        for index, variant in enumerate(variants):
            variant["map"] = maps[index]
            for floor, layers in zip(variant["floors"], maps[index :: len(variants)], strict=False):
                floor["map"] = layers
        return record(Study, found)

    def place(
        self,
        output: File | None = None,
        *,
        exhaustive: bool = False,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Placement:
        """Searches for the best positions of the tiles, plates or access points that the scene's placement asks for."""
        with self._errors_located():
            found = self._native.place(output, exhaustive, control(threads, progress))
        self._warn(found["warnings"])
        return record(Placement, found)

    def calibrate(
        self,
        measurements: File,
        output: File | None = None,
        *,
        tilt: bool = False,
        only: Sequence[str] = (),
        places: int = 16,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Calibration:
        """Fits the scene to a CSV file of measured powers. `only` names the kinds of value to fit beside offsets."""
        kinds = [only] if isinstance(only, str) else list(only)
        with self._errors_located():
            found = self._native.calibrate(measurements, tilt, kinds, places, output, control(threads, progress))
        self._warn(found["warnings"])
        return record(Calibration, found)

    def _warn(self, lines: list[str]) -> None:
        for line in lines:
            warnings.warn(self._located(line), ModelWarning, stacklevel=3)

    @contextmanager
    def _errors_located(self) -> Iterator[None]:
        try:
            yield
        except _native.InputError as error:
            error.args = (self._located(str(error)),)
            raise


class Tile:
    """One of a scene's tiles, from `Scene.tiles`.

    `position` is its centre, the rows of `axes` are its x (up), y and z (normal), and `size_m` is along y, then x.
    """

    def __init__(self, scene: Scene, index: int, facts: dict[str, Any]) -> None:
        self._scene, self._index = scene, index
        self.name: str = facts["name"]
        self.position: Floats = np.array(facts["position"])
        self.axes: Floats = np.array(facts["axes"])
        self.size_m: Floats = np.array(facts["size_m"])
        self.frequency_hz: float = scene.frequency_hz

    def __repr__(self) -> str:
        return f"<Tile {self.name!r} at {self.position.tolist()}>"

    def far_field(self, incident: ArrayLike, outgoing: ArrayLike) -> NDArray[np.complex128]:
        """The 3 x 3 matrices F, in metres, for which the field far away is F @ E_incident * exp(-jkr) / r.

        Both arguments are directions of travel in the scene's axes, with shapes (..., 3) that broadcast. Phases are
        those at the tile's centre, and the cross-section is 4 pi |F @ e|^2 for a unit polarization e.
        """
        given = [np.asarray(directions, dtype=float) for directions in (incident, outgoing)]
        if any(directions.shape[-1:] != (3,) for directions in given):
            raise _native.InputError("directions must have the shape (..., 3)")
        pairs = np.broadcast_arrays(*given)
        arriving, leaving = (np.ascontiguousarray(directions.reshape(-1, 3)) for directions in pairs)
        matrices, doubts = self._scene._native.far_fields(self._index, arriving, leaving)
        self._scene._warn(doubts)
        return matrices.reshape(*pairs[0].shape, 3)
