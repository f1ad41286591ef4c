"""risray's tiles in Sionna RT, against risray's own links."""

import re
import subprocess
import sys

import numpy as np
import pytest
from sionna import rt

import risray
import risray.sionna

SOURCE, TARGET = [30, -8, 12], [25, 40, -9]
SLANTS = {"V": "vertical", "H": "horizontal"}


def both_scenes(sent, received, target=TARGET):
    """Two tilted tiles in free space."""
    profiles = [{"type": kind, "from": SOURCE, "to": TARGET} for kind in ("geometric", "cotangent")]
    scene = risray.Scene(
        {
            "frequency": 10e9,
            "transmitters": [{"position": SOURCE, "power": 0, "antenna": {"polarization": SLANTS[sent]}}],
            "receivers": [{"position": target, "antenna": {"polarization": SLANTS[received]}}],
            "ris": [
                {
                    "position": [0, 0, 1],
                    "normal": [1, 0.2, 0.3],
                    "up": [0, 1, 2],
                    "size": [0.1, 0.15],
                    "profile": profiles[0],
                },
                {"position": [-3, 5, 0], "normal": [1, 0, 0], "size": 0.12, "profile": profiles[1]},
            ],
        }
    )
    theirs = rt.load_scene()
    theirs.frequency = 10e9
    theirs.tx_array, theirs.rx_array = (
        rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization=p) for p in (sent, received)
    )
    theirs.add([rt.Transmitter("tx", SOURCE), rt.Receiver("rx", target)])
    for tile in scene.tiles:
        risray.sionna.add_tile(theirs, tile)
    return scene, theirs


def by_delay(a, tau):
    order = np.argsort(tau.ravel())
    return a.ravel()[order], tau.ravel()[order]


@pytest.mark.parametrize("polarizations", ["VV", "VH", "HV", "HH"])
def test_each_path_has_the_same_complex_gain_and_delay(polarizations, capfd):
    scene, theirs = both_scenes(*polarizations)
    paths = risray.sionna.tile_paths(theirs, max_depth=1, seed=1)
    assert not capfd.readouterr().err
    their_a, their_tau = paths.cir(normalize_delays=False, out_type="numpy")
    a, tau = scene.impulse_response()
    assert (a.shape[:4], a.shape[5:], a.dtype) == (their_a.shape[:4], their_a.shape[5:], their_a.dtype)
    assert (tau.shape[:2], tau.dtype) == (their_tau.shape[:2], their_tau.dtype)
    (a, tau), (their_a, their_tau) = by_delay(a, tau), by_delay(their_a, their_tau)
    assert their_tau == pytest.approx(tau[-2:], 1e-6, 0)
    assert their_a == pytest.approx(a[-2:], 0.05, 0)  # 0.4 dB, or 3 degrees


def test_what_the_route_cannot_model_is_said():
    scene, theirs = both_scenes("V", "V", target=[1, 0.2, 1.2])
    with pytest.warns(risray.ModelWarning, match="'rx' is within 1.5 m of tile 'ris1'"):
        risray.sionna.tile_paths(theirs, max_depth=1, seed=1)
    with pytest.raises(risray.InputError, match=r"is for 10 GHz, and the Sionna scene has 3\.5 GHz"):
        risray.sionna.add_tile(rt.load_scene(), scene.tiles[0])
    theirs.get("ris2").orientation = [0.3, 0, 0]
    with pytest.raises(risray.InputError, match="turned or scaled"):
        risray.sionna.tile_paths(theirs, max_depth=1, seed=1)


def test_the_example_agrees_within_half_a_decibel(workspace):
    printed = subprocess.check_output([sys.executable, workspace.root / "examples/sionna_link.py"], text=True)
    differences = [float(number) for number in re.findall(r"(\S+) dB$", printed, re.MULTILINE)]
    assert differences == pytest.approx([0, 0], abs=0.5)


def test_ports_have_sionnas_layout_and_its_spherical_waves():
    def array(columns, rows, **more):
        return {"type": "array", "elements": [columns, rows], "spacing": "2 wavelengths", "ports": True} | more

    source, target, velocity = [0, 0, 0], [2, 0.7, 0.4], [3, -4, 1]
    channel = risray.Scene(
        {
            "frequency": 10e9,
            "transmitters": [{"position": source, "antenna": array(3, 2)}],
            "receivers": [{"position": target, "velocity": velocity, "antenna": array(2, 2, polarization="both")}],
        }
    ).channel()
    theirs = rt.load_scene()
    theirs.frequency = 10e9
    spacing = {"vertical_spacing": 2.0, "horizontal_spacing": 2.0, "pattern": "iso"}
    theirs.tx_array = rt.PlanarArray(num_rows=2, num_cols=3, polarization="V", **spacing)
    theirs.rx_array = rt.PlanarArray(num_rows=2, num_cols=2, polarization="VH", **spacing)
    theirs.add([rt.Transmitter("tx", source), rt.Receiver("rx", target, velocity=velocity)])
    paths = rt.PathSolver()(theirs, max_depth=0, synthetic_array=False)
    a, tau = paths.cir(normalize_delays=False, out_type="numpy")
    assert (channel.a.shape, channel.tau.shape) == (a.shape, tau.shape)
    assert channel.a == pytest.approx(a, abs=1e-3 * float(np.abs(a).max()))
    assert channel.tau == pytest.approx(tau, 1e-6, 0)
    assert channel.doppler == pytest.approx(paths.doppler.numpy(), 1e-4)
