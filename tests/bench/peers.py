"""What the comparisons with other simulators share: their virtual environments, and running risray."""

import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RISRAY = Path(os.environ.get("RISRAY", ROOT / "build/bin/risray"))
ENVIRONMENTS = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "risray"


def python_with(requirement):
    """The interpreter of a virtual environment, outside the checkout, that has this package."""
    folder = ENVIRONMENTS / requirement.replace("==", "-")
    if not (folder / "installed").exists():
        print(f"Installing {requirement} into {folder}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin/pip", "install", "--quiet", requirement], check=True)
        (folder / "installed").touch()
    return folder / "bin/python"


def continue_with(requirement):
    """Starts the running script again in that environment, unless it is there already."""
    python = python_with(requirement)
    if Path(sys.prefix) != python.parents[1]:
        os.execv(python, [python, *sys.argv])


def release(commit):
    """The program of an earlier release, which is built outside the checkout."""
    folder = ENVIRONMENTS / f"release-{commit}"
    if not (folder / "build/bin/risray").exists():
        print(f"Building {commit} in {folder}", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        sources = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x"], cwd=folder, input=sources, check=True)
        subprocess.run(["./run", "build"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return folder / "build/bin/risray"


def write_scene(path, **keys):
    path.write_text(json.dumps(keys))  # JSON is YAML
    return path


def links_of(scene):
    result = subprocess.run([RISRAY, "link", scene, "--json", "--quiet"], check=True, capture_output=True, text=True)
    return json.loads(result.stdout)["links"]
