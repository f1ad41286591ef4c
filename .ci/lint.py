"""Runs the formatters and linters. `./run lint` and `./run format` call it."""

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "risray"
PYTHON_TOOLS = ["ruff==0.14.0", "mypy==1.18.2"]


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def passes(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


def sources(*patterns: str) -> list[str]:
    listed = output_of("git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns)
    return [name for name in listed.splitlines() if (ROOT / name).exists()]


def python_tool(name: str) -> str:
    environment = CACHE / "-".join(PYTHON_TOOLS)
    if not (environment / "bin" / name).exists():
        output_of(sys.executable, "-m", "venv", str(environment))
        output_of(str(environment / "bin/pip"), "install", *PYTHON_TOOLS)
    return str(environment / "bin" / name)


@cache
def own_includes(file: Path) -> list[Path]:
    names = re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE)
    return [ROOT / name for name in names if (ROOT / name).exists()]


def fingerprint(file: Path, settings: str) -> str:
    """Changes with the settings, the file, or any of the project's headers that it reaches."""
    reached = [file]
    for source in reached:
        reached += [header for header in own_includes(source) if header not in reached]
    return hashlib.sha256(b"\0".join([settings.encode(), *(path.read_bytes() for path in reached)])).hexdigest()


def clang_tidy() -> bool:
    passed = CACHE / "clang-tidy"
    passed.mkdir(parents=True, exist_ok=True)
    settings = output_of("clang-tidy-19", "--version")
    settings += "".join((ROOT / name).read_text() for name in sources("*.clang-tidy"))

    def check(entry: dict[str, str]) -> bool:
        stamp = passed / fingerprint(Path(entry["file"]), settings + entry["command"].replace(str(ROOT), ""))
        if stamp.exists():
            return True
        command = ["clang-tidy-19", "-p", "build", "--quiet", entry["file"]]
        result = subprocess.run(command, cwd=ROOT, check=False, capture_output=True, text=True)
        if result.returncode == 0:
            stamp.touch()
        else:
            print(result.stdout or result.stderr, flush=True)
        return result.returncode == 0

    entries = json.loads((ROOT / "build/compile_commands.json").read_text())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(check, entries)))


def main() -> bool:
    native = sources("*.cpp", "*.hpp", "*.c", "*.h")
    if sys.argv[1:] == ["format"]:
        return passes("clang-format-19", "-i", *native) and passes(python_tool("ruff"), "format", "--quiet")
    typed = [name for name in sources("*.py") if not name.startswith("tests/")]
    results = [
        passes("clang-format-19", "--dry-run", "--Werror", *native),
        passes(python_tool("ruff"), "format", "--check", "--quiet"),
        passes(python_tool("ruff"), "check", "--quiet"),
        passes(python_tool("mypy"), "--strict", f"--cache-dir={CACHE / 'mypy'}", *typed),
        clang_tidy(),
    ]
    print("lint:", "clean" if all(results) else "failed")
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
