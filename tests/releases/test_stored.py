"""What each release stored: its scenes still open, and its commands still give every file, field and column.

A folder has scenes, and a results.json with each command line and what it wrote. Lists keep only their start, and a
design's cells none of it, since equal designs differ by a shift. What launched rays or a search decide is stored
with the margin that another draw may need, as {"about": ..., "within": ...}.
Numbers may change only where a wrong result is corrected; corrections.yaml names each of those with its reason.
"""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml

RELEASES = sorted(Path(__file__).parent.glob("*/results.json"))
RUNS = [(file.parent, *run) for file in RELEASES for run in json.loads(file.read_text()).items()]
NAMES = [f"{release.name} {command.split(' -')[0]}" for release, command, _ in RUNS]
CORRECTIONS = yaml.safe_load((Path(__file__).parent / "corrections.yaml").read_text())


def contents(file):
    if file.suffix == ".json":
        return json.loads(file.read_text())
    if file.suffix == ".csv":
        return file.read_text().splitlines()[0].split(",")
    if file.suffix == ".npy":
        return {"shape": list(np.load(file).shape), "type": np.load(file).dtype.name}
    return file.stat().st_size > 0


def has_a_margin(figure):
    return isinstance(figure, dict) and figure.keys() == {"about", "within"}


def figures(now, then, place):
    """Each stored figure's place, with its values now and then."""
    if isinstance(then, dict | list) and not has_a_margin(then):
        for key, value in then.items() if isinstance(then, dict) else enumerate(then):
            yield from figures(now[key], value, f"{place}.{key}")
    else:
        yield place, now, then


def is_same(now, then):
    if has_a_margin(then):
        return now == pytest.approx(then["about"], abs=then["within"])
    if isinstance(then, dict):
        return now >= then["at_least"]
    return now == (pytest.approx(then, rel=1e-3, abs=0.02) if isinstance(then, float) else then)


@pytest.mark.parametrize(("release", "command", "files"), RUNS, ids=NAMES)
def test_a_command_gives_what_it_gave(risray, release, command, files):
    shutil.copytree(release, risray.folder, dirs_exist_ok=True)
    risray.run(*shlex.split(command))
    corrected = {}
    for correction in CORRECTIONS.get(release.name, []):
        for start, own in correction["figures"].items():
            corrected |= own if command.startswith(start + " ") else {}
    changed = {}
    for name, stored in files.items():
        for place, now, then in figures(contents(risray.folder / "out" / name), stored, name):
            if not is_same(now, corrected.pop(place, then)):
                changed[place] = now
    assert changed == {}
    assert corrected == {}
