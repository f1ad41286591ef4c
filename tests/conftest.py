import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

# A room with a screen in it, whose shadow one tile can fill.
ROOM = {
    "frequency": "28 GHz",
    "bandwidth": "100 MHz",
    "geometry": [
        {"name": "walls", "wall": [[0, 0], [6, 0], [6, 4], [0, 4], [0, 0]], "height": 3, "material": "concrete"},
        {"name": "screen", "wall": [[3, 0], [3, 2.6]], "height": 3, "material": "concrete"},
    ],
    "transmitters": [{"name": "ap", "position": [1, 1, 1.5], "power": 0}],
    "receivers": [{"name": "desk", "position": [5.5, 1, 1.5]}],
    "ris": [
        {
            "name": "tile",
            "position": [3, 4, 1.5],
            "normal": [0, -1, 0],
            "size": 0.1,
            "profile": {"type": "geometric", "from": "ap", "to": "desk"},
        }
    ],
    "propagation": {"reflections": 0},
    "map": {"area": [[0, 0], [6, 4]], "cell": 0.125},
    "study": {"profiles": ["none", "geometric"], "threshold": -95},
    "placement": {"size": 0.1, "walls": ["walls"], "step": 1, "targets": 4},
}

# Patches that are joined to their neighbours along x and y, each by a load.
BOARD = {
    "type": "elements",
    "cell": {
        "pitch": "3.2 mm",
        "board": {"permittivity": 3, "loss_tangent": 0.002, "thickness": "0.8 mm"},
        "copper": [{"x": ["-1.3 mm", "1.3 mm"], "y": ["-1.3 mm", "1.3 mm"]}],
        "loads": [
            {"x": ["1.3 mm", "1.9 mm"], "y": ["-1.3 mm", "1.3 mm"], "along": "x"},
            {"x": ["-1.3 mm", "1.3 mm"], "y": ["1.3 mm", "1.9 mm"], "along": "y"},
        ],
    },
    "states": [{"resistance": 1, "inductance": "1.3 nH"}, {"resistance": 1, "capacitance": "6 fF"}],
}


class Workspace:
    """Runs risray in a folder of its own."""

    root = ROOT
    board = BOARD
    program = str(Path(os.environ.get("RISRAY", ROOT / "build/bin/risray")).resolve())
    libraries = Path(program).parents[1] / "lib"

    def __init__(self, folder):
        self.folder = folder
        self.room = json.loads(json.dumps(ROOM))

    def write(self, scene=None, name="scene.yaml"):
        (self.folder / name).write_text(json.dumps(scene or self.room, indent=1, ensure_ascii=False))  # JSON is YAML
        return name

    def run(self, *arguments, status=0, launcher=(), **options):
        command = [*launcher, self.program, *map(str, arguments)]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=600, **options)
        assert status is None or result.returncode == status, result.stderr
        return result

    def json(self, *arguments):
        return json.loads(self.run(*arguments, "--json").stdout)

    def files(self, name):
        """The visible files under a folder, with their bytes."""
        top = self.folder / name
        paths = (path.relative_to(top) for path in top.rglob("*") if path.is_file())
        return {str(path): (top / path).read_bytes() for path in paths if not str(path).startswith(".")}


@pytest.fixture
def risray(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def workspace(risray):
    """The same, where `risray` is the name of the Python package."""
    return risray
