"""The installed tree and the Debian package, used from outside the checkout."""

import json
import re
import subprocess

import numpy as np
import pytest


def output_of(*command, folder):
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def check_stands_alone(prefix, risray):
    """No file points back to the checkout."""
    for path in prefix.rglob("*.cmake"):
        assert str(risray.root) not in path.read_text()
    for path in [prefix / "bin/risray", *prefix.glob("lib*/**/*.so")]:
        assert str(risray.root) not in output_of("readelf", "--dynamic", path, folder=prefix)


def test_a_project_builds_against_the_installed_tree(risray):
    folder, prefix = risray.folder, risray.folder / "moved"
    output_of("cmake", "--install", risray.libraries.parent, "--prefix", folder / "first", folder=folder)
    (folder / "first").rename(prefix)
    check_stands_alone(prefix, risray)
    examples = prefix / "share/risray/examples"
    output_of("cmake", "-GNinja", "-S", examples / "consumer", "-Bown", f"-DCMAKE_PREFIX_PATH={prefix}", folder=folder)
    output_of("cmake", "--build", "own", folder=folder)

    assert "order +1: 76.0 %" in output_of(folder / "own/orders", folder=folder)  # the paper's case
    # The paper's F: the beam, less the side lobe of the incident wave's currents. 100 m is 0.007 dB short of far.
    wavelength, angle = 299792458 / 28e9, np.radians(70)
    shape = np.sqrt(np.cos(angle)) - (1 - np.cos(angle)) / 2 * np.sinc(0.3 * np.sin(angle) / wavelength)
    far = re.search(r"100 m: (\S+) dB", output_of(folder / "own/beam", folder=folder))
    assert float(far[1]) == pytest.approx(20 * np.log10(0.09 * shape / wavelength / 100**2), abs=0.02)
    assert "geometric covers" in output_of(folder / "own/study", risray.write(), "theirs", folder=folder)
    risray.run("study", "scene.yaml", "-o", "ours")
    assert risray.files("theirs") == risray.files("ours")
    for program in ("orders", "beam"):
        assert not re.search("embree|yaml|cairo", output_of("ldd", folder / "own" / program, folder=folder))


def test_the_c_library_shows_only_its_interface(risray):
    symbols = output_of("nm", "-D", "--defined-only", risray.libraries / "librisray.so", folder=risray.folder)
    declared = re.findall(r"^\w+ (risray_\w+)\(", (risray.root / "plugin/risray.h").read_text(), re.MULTILINE)
    assert set(re.findall(r" [^A] (\w+)", symbols)) == set(declared)


def test_the_debian_package_runs_the_corridor_study(risray):
    folder = risray.folder
    output_of("cpack", "--config", risray.libraries.with_name("CPackConfig.cmake"), folder=folder)
    (package,) = folder.glob("risray_*.deb")
    needs = output_of("dpkg-deb", "--field", package, "Depends", folder=folder)
    assert all(name in needs for name in ("libembree", "libhwy", "libnlopt", "libcairo2", "fonts-dejavu-core"))
    output_of("dpkg-deb", "--extract", package, "root", folder=folder)
    prefix = folder / "root/usr"
    check_stands_alone(prefix, risray)
    output_of(
        prefix / "bin/risray", "study", prefix / "share/risray/examples/corridor.yaml", "-o", "out", folder=folder
    )
    # The README quotes these figures.
    variants = {each["name"]: each for each in json.loads(risray.files("out")["summary.json"])["variants"]}
    assert variants.pop("plate")["coverage_fraction"] >= 0.995
    best = max(variants.values(), key=lambda each: each["coverage_fraction"])
    assert round(100 * best["coverage_fraction"]) == 96
    assert round(best["regions"][0]["median_cell_gain_db"]) == 15
