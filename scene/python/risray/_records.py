"""Fills the result classes from the native module's dicts, as their annotations say."""

from dataclasses import is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Record = TypeVar("Record")

annotations_of = cache(get_type_hints)


class ModelWarning(UserWarning):
    """A likely slip in a scene, or a place where the model does not hold."""


def record(kind: type[Record], entries: dict[str, Any]) -> Record:
    fields = annotations_of(kind).items()  # type: ignore[arg-type, unused-ignore]
    return kind(**{name: converted(annotation, entries[name]) for name, annotation in fields if name in entries})


def converted(annotation: Any, value: Any) -> Any:
    if value is None or isinstance(value, str | float | int | np.ndarray):
        return value
    if get_origin(annotation) in (Union, UnionType):
        return converted(get_args(annotation)[0], value)
    if get_origin(annotation) is list:
        return [converted(get_args(annotation)[0], item) for item in value]
    if isinstance(annotation, type) and is_dataclass(annotation):
        return record(annotation, value)
    if annotation == NDArray[np.complex128]:  # JSON has reflections as a profile's states
        return np.array([10 ** (s["magnitude_db"] / 20) * np.exp(1j * np.radians(s["phase_deg"])) for s in value])
    return np.array(value, dtype=np.int64 if annotation == NDArray[np.int64] else float)
