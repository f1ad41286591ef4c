"""What each release stored: its scenes still open, and its commands still give every file, field and column.

A folder has scenes, and a results.json with each command line and what it wrote. Lists keep only their start, and a
design's cells none of it, since equal designs differ by a shift.
Numbers may change only where a wrong result is corrected.
"""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

RELEASES = sorted(Path(__file__).parent.glob("*/results.json"))
RUNS = [(file.parent, *run) for file in RELEASES for run in json.loads(file.read_text()).items()]


def contents(file):
    if file.suffix == ".json":
        return json.loads(file.read_text())
    if file.suffix == ".csv":
        return file.read_text().splitlines()[0].split(",")
    if file.suffix == ".npy":
        return {"shape": list(np.load(file).shape), "type": np.load(file).dtype.name}
    return file.stat().st_size > 0


def check_holds(now, then, place):
    if isinstance(then, dict):
        for key, value in then.items():
            check_holds(now[key], value, f"{place}.{key}")
    elif isinstance(then, list):
        for index, value in enumerate(then):
            check_holds(now[index], value, f"{place}.{index}")
    else:
        assert now == (pytest.approx(then, rel=1e-3, abs=0.02) if isinstance(then, float) else then), place


@pytest.mark.parametrize(("release", "command", "files"), RUNS, ids=[f"{r.name} {c.split()[0]}" for r, c, _ in RUNS])
def test_a_command_gives_what_it_gave(risray, release, command, files):
    shutil.copytree(release, risray.folder, dirs_exist_ok=True)
    risray.run(*shlex.split(command))
    for name, stored in files.items():
        check_holds(contents(risray.folder / "out" / name), stored, name)
