"""A scene that can be edited, and that keeps what it has traced."""

import copy
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from risray import _native
from risray._document import Document
from risray._records import ModelWarning, record
from risray._results import Link, Map
from risray._scene import Progress, Scene, control

KINDS = ("transmitter", "receiver", "tile", "repeater")


def vector(given: ArrayLike) -> list[float]:
    numbers = np.asarray(given, dtype=float)
    if numbers.shape != (3,):
        raise _native.InputError("expected three numbers, as in [x, y, z]")
    return [float(number) for number in numbers]


class Workspace:
    """An edit drops only what depends on it, and every answer has the bits that a fresh Scene of `text` gives.

    An edit that raises InputError has changed nothing. `threads` and `progress` are as for a Scene.
    """

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._native = _native.Workspace(scene._native)

    @property
    def scene(self) -> Scene:
        """As it is now. Its questions use what is kept, and add to it."""
        now = copy.copy(self._scene)
        now._native = self._native.simulation()
        return now

    @property
    def text(self) -> str:
        """As YAML, for a file beside the one that was read. After an edit it has no comments."""
        return self._native.text()

    def move(self, name: str, position: ArrayLike) -> None:
        """Whatever names it in `from`, `to` or `look_at` follows it."""
        with self._editing():
            self._native.move(name, vector(position))

    def turn(self, name: str, direction: ArrayLike) -> None:
        """Sets a tile's normal, or an antenna's boresight."""
        with self._editing():
            self._native.turn(name, vector(direction))

    def set_power(self, transmitter: str, dbm: float) -> None:
        """Sets the power that it sends."""
        with self._editing():
            self._native.set_power(transmitter, dbm)

    def set_profile(self, tile: str, profile: str | Mapping[str, Any]) -> None:
        """Takes a type's name, or the keys of a profile."""
        with self._editing():
            keys = {"type": profile} if isinstance(profile, str) else profile
            self._native.set_profile(tile, Document(keys, Path()).text)

    def set_states(self, tile: str, states: ArrayLike) -> None:
        """For a tile of type "elements", as its `layout`. They take the place of its steering."""
        rows = np.asarray(states)
        if rows.ndim != 2 or rows.dtype.kind not in "iu" or np.any(rows > np.iinfo(np.int32).max):
            raise _native.InputError("the states must be rows of whole numbers")
        with self._editing():
            self._native.set_states(tile, [[max(-1, int(state)) for state in row] for row in rows])

    def add(
        self,
        kind: Literal["transmitter", "receiver", "tile", "repeater"],
        name: str,
        position: ArrayLike,
        **keys: object,
    ) -> None:
        """`keys` are the others of its entry in a scene, such as `power=20`."""
        if kind not in KINDS:
            raise _native.InputError(f"the kind must be one of {', '.join(KINDS)}, not {kind!r}")
        with self._editing():
            self._native.add(KINDS.index(kind), name, vector(position), Document(keys, Path()).text)

    def remove(self, name: str) -> None:
        """Whatever points at it then points at where it was."""
        with self._editing():
            self._native.remove(name)

    def map(
        self,
        show: Callable[[Map], object] | None = None,
        *,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Map:
        """`show` first gets up to two rough maps, on the caller's thread."""
        with self._scene._errors_located():
            rough = None if show is None else lambda found: show(record(Map, found))
            found = self._native.map(rough, control(threads, progress))
        self._scene._warn(found["warnings"])
        return record(Map, found)

    def links(self, *, threads: int | None = None, progress: Progress | None = None) -> list[Link]:
        """Every transmitter with every receiver."""
        with self._scene._errors_located():
            found = self._native.links(control(threads, progress))
        self._scene._warn(found["warnings"])
        return [record(Link, link) for link in found["links"]]

    def links_at(
        self, points: ArrayLike, *, threads: int | None = None, progress: Progress | None = None
    ) -> list[Link]:
        """To receivers at these points. They have the map's antenna, or else the first receiver's."""
        rows = np.atleast_2d(np.asarray(points, dtype=float))
        if rows.shape[1:] != (3,):
            raise _native.InputError("points must have the shape (n, 3)")
        with self._scene._errors_located():
            found = self._native.links_at(np.ascontiguousarray(rows), control(threads, progress))
        self._scene._warn(found["warnings"])
        return [record(Link, link) for link in found["links"]]

    def cancel(self) -> None:
        """Those three raise Cancelled if they are under way. What they had finished is kept."""
        self._native.cancel()

    @contextmanager
    def _editing(self) -> Iterator[None]:
        known = set(self._native.simulation().warnings())
        with self._scene._errors_located():
            yield
        for line in self._native.simulation().warnings():
            if line not in known:
                warnings.warn(self._scene._located(line), ModelWarning, stacklevel=4)
