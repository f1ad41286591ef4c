"""Runs the formatters and linters. `./run lint` and `./run format` call it."""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "risray"
PYTHON_TOOLS = ["ruff==0.14.0", "mypy==1.18.2", "numpy==2.2.6", "nanobind==3.1.0"]
BUILD = ROOT / "build-lint"


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def passes(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


def sources(*patterns: str) -> list[str]:
    listed = output_of("git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns)
    return [name for name in listed.splitlines() if (ROOT / name).exists()]


def python_tool(name: str) -> str:
    environment = CACHE / "-".join(PYTHON_TOOLS)
    if not (environment / "bin/mypy").exists():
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


def joined_source(files: list[Path]) -> str:
    if not all(file.name.endswith("_test.cpp") for file in files):
        return "".join(f'#include "{file}"\n' for file in files)
    # Tests reuse their helpers' names, so each gets a namespace, with its own includes taken out in front.
    includes = [line for file in files for line in file.read_text().splitlines() if line.startswith("#include")]
    wrapped = [f'namespace part{i} {{\n#include "{file}"\n}}' for i, file in enumerate(files)]
    return "\n".join(includes + wrapped)


def tidy_together(files: list[Path], flags: list[str]) -> bool:
    """Nearly all of clang-tidy's time goes into system headers, so files that can share them run as one."""
    # Not .cpp, which a build that runs meanwhile would take for a source.
    with tempfile.NamedTemporaryFile("w", suffix=".cc", dir=files[0].parent, prefix=".lint") as joined:
        joined.write(joined_source(files))
        joined.flush()
        source = joined.name if len(files) > 1 else str(files[0])
        command = ["clang-tidy-19", "--quiet", source, "--", *flags]
        result = subprocess.run(command, cwd=ROOT, check=False, capture_output=True, text=True)
    if len(files) > 1 and "[clang-diagnostic-error]" in result.stdout:  # private names that clash
        return all([tidy_together(files[::2], flags), tidy_together(files[1::2], flags)])
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def compile_commands() -> list[dict[str, str]]:
    """From a build that is only configured: with every source by itself, and with the Python module."""
    python = python_tool("python")
    nanobind = output_of(python, "-m", "nanobind", "--cmake_dir").strip()
    options = [
        "-DRISRAY_UNITY=OFF",
        "-DRISRAY_PYTHON=ON",
        f"-DPython_EXECUTABLE={python}",
        f"-Dnanobind_DIR={nanobind}",
    ]
    output_of("cmake", "--preset", "release", "-B", str(BUILD), *options)
    entries: list[dict[str, str]] = json.loads((BUILD / "compile_commands.json").read_text())
    return entries


def clang_tidy() -> bool:
    passed = CACHE / "clang-tidy"
    passed.mkdir(parents=True, exist_ok=True)
    settings = output_of("clang-tidy-19", "--version") + (ROOT / ".clang-tidy").read_text()
    batches: dict[tuple[str, ...], dict[Path, Path]] = {}
    for entry in compile_commands():
        file = Path(entry["file"])
        if BUILD in file.parents or ROOT not in file.parents:
            continue
        words = shlex.split(entry["command"])
        flags = words[1 : words.index("-o")]
        stamp = passed / fingerprint(file, settings + " ".join(flags).replace(str(ROOT), ""))
        stands_alone = re.search(r"^(#define|int main)", file.read_text(), re.MULTILINE)
        group = str(file if stands_alone else file.parent) + str(file.name.endswith("_test.cpp"))
        if not stamp.exists():
            batches.setdefault((group, *flags), {})[file] = stamp

    def check(key: tuple[str, ...]) -> bool:
        clean = tidy_together(list(batches[key]), [*key[1:], "-DHWY_COMPILE_ONLY_STATIC"])
        for stamp in batches[key].values() if clean else []:
            stamp.touch()
        return clean

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(check, sorted(batches, key=lambda key: -len(batches[key])))))


def main() -> bool:
    native = sources("*.cpp", "*.hpp", "*.c", "*.h")
    if sys.argv[1:] == ["format"]:
        return passes("clang-format-19", "-i", *native) and passes(python_tool("ruff"), "format", "--quiet")
    typed = [name for name in sources("*.py", "*.pyi") if not name.startswith("tests/")]
    results = [
        passes("clang-format-19", "--dry-run", "--Werror", *native),
        passes(python_tool("ruff"), "format", "--check", "--quiet"),
        passes(python_tool("ruff"), "check", "--quiet"),
        passes(python_tool("mypy"), f"--cache-dir={CACHE / 'mypy'}", *typed),
        clang_tidy(),
    ]
    print("lint:", "clean" if all(results) else "failed")
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
