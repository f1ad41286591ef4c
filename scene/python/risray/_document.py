"""A scene's dict as YAML text, with a way back from the text's lines to the dict's keys."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from risray._impedance import with_samples
from risray._native import InputError

MAX_DEPTH = 64  # as for a file; it also ends a dict that holds itself


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class Document:
    """JSON with one value to a line, for a file that is supposed to be in `folder`."""

    def __init__(self, scene: Mapping[str, object], folder: Path) -> None:
        self.file = folder / "<dict>"
        self._lines: list[str] = []
        self._places: list[str] = []
        self._add("", scene, "scene", 0)
        self.text = "\n".join(self._lines).removesuffix(",")

    def located(self, message: str) -> str:
        """The message with places like scene['ris'][0]['size'] for its lines and columns."""

        def place(match: re.Match[str]) -> str:
            return self._places[min(int(match[1]), len(self._places)) - 1]

        message = re.sub(re.escape(str(self.file)) + r":(\d+)(?::\d+)?", place, message)
        return re.sub(r"(?<=already used )on line (\d+)", lambda match: "at " + place(match), message)

    def _add(self, key: str, value: object, place: str, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise InputError(f"{place[:80]}...: values are nested deeper than {MAX_DEPTH} levels")
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if isinstance(value, Mapping) and value.get("type") == "impedance" and "impedance" in value:
            try:
                value = with_samples(value)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None

        if isinstance(value, Mapping):
            self._write(key + "{", place)
            for name, item in value.items():
                self._add(quoted(str(name)) + ": ", item, f"{place}[{name!r}]", depth + 1)
            self._write("},", place)
        elif isinstance(value, list | tuple | range):
            self._write(key + "[", place)
            for index, item in enumerate(value):
                self._add("", item, f"{place}[{index}]", depth + 1)
            self._write("],", place)
        elif value is None or isinstance(value, str | int | float):
            self._write(key + json.dumps(value, ensure_ascii=False) + ",", place)
        else:
            raise InputError(f"{place}: expected a number, text, a list or a dict, not {type(value).__name__}")

    def _write(self, line: str, place: str) -> None:
        self._lines.append(line)
        self._places.append(place)
