"""Functions as profiles, the reflection matrix and channels."""

import re
import subprocess
import sys

import numpy as np
import pytest

import risray

PERIOD = 0.019


def smooth(y):
    return 12 + 1j * (320 + 200 * np.sin(2 * np.pi * y / PERIOD)) / (1.3 + np.cos(2 * np.pi * y / PERIOD))


def pattern_of(impedance):
    profile = {"type": "impedance", "period": PERIOD, "impedance": impedance}
    tile = {"position": [0, 0, 0], "normal": [1, 0, 0], "size": 0.1, "profile": profile}
    return risray.Scene({"frequency": 28e9, "ris": [tile]}).patterns(incidence=10)[0]


def numbers_from(workspace, example):
    text = subprocess.check_output([sys.executable, workspace.root / "examples" / example], text=True)
    return np.array([re.findall(r" (-?\d+\.\d+)", line) for line in text.splitlines()[1:]], dtype=float)


def test_a_function_its_samples_and_its_matrix_agree():
    samples = smooth(PERIOD * np.arange(128) / 128)
    for given in (smooth, samples):
        solved = risray.reflection_matrix(given, PERIOD, 28e9, incidence=10)
        assert solved.gamma.shape == (61, 61)
        assert solved.exact_terms
        assert solved.convergence < 1e-6
        for harmonic in pattern_of(given).harmonics:
            amplitude = harmonic.magnitude * np.exp(1j * np.radians(harmonic.phase_deg))
            assert solved.amplitudes[30 + harmonic.order] == pytest.approx(amplitude, abs=1e-6)


def test_what_cannot_be_solved_is_refused():
    for rough in (lambda y: 1j / np.tan(np.pi * y / PERIOD + 1e-300), lambda y: 100j if y < PERIOD / 3 else -300j):
        with pytest.raises(risray.InputError, match=r"\['profile'\]: this Z\(y\) has a pole or a step"):
            pattern_of(rough)
    with pytest.raises(risray.InputError, match="finite numbers"):
        risray.reflection_matrix([1, np.nan], PERIOD, 28e9)
    with pytest.raises(risray.InputError, match="truncation order"):
        risray.reflection_matrix(smooth, PERIOD, 28e9, truncation=1)
    with pytest.raises(KeyError):
        risray.reflection_matrix(lambda y: {}[y], PERIOD, 28e9)


def test_the_example_has_the_papers_figures(workspace):
    """From an independent brute-force model."""
    expected = [[0.7307, 0.2404, 1.4903, 75.96, -5.23], [0, 0, 1, 34.20, -8.69], [0, 0, 1.7099, 100, -4.03]]
    assert numbers_from(workspace, "paper_figures.py") == pytest.approx(np.array(expected), abs=1e-9)


def test_the_examples_optimized_states_gain_what_the_matrices_promise(workspace):
    before, promised, exact, whole = numbers_from(workspace, "optimize_states.py").T
    assert promised == pytest.approx(exact, abs=0.02)
    assert whole.sum() > before.sum() + 5


def test_channels_routes_and_layouts_equal_the_commands(workspace):
    workspace.room["receivers"].append({"name": "walk", "route": [[4, 1], [5, 2]], "height": 1, "step": 1})
    workspace.room["ris"][0]["profile"].update(type="elements", bits=2, codebook=["walk"])
    scene = risray.Scene(workspace.room)
    workspace.run("channel", workspace.write(), "-o", "out")
    channel = scene.channel()
    assert np.array_equal(channel.a, np.load(workspace.folder / "out/a.npy"))
    assert np.array_equal(channel.elements.G, np.load(workspace.folder / "out/G.npy"))
    assert channel.elements.tiles[0].states == pytest.approx(np.load(workspace.folder / "out/states.npy"))
    assert scene.routes()[0].fixed_dbm.tolist() == workspace.json("route", "scene.yaml")["routes"][0]["fixed_dbm"]
    (layout,), (stored,) = scene.layouts(), workspace.json("design", "scene.yaml")["layouts"]
    assert [entry.layout.tolist() for entry in layout.codebook] == [entry["layout"] for entry in stored["codebook"]]
    assert layout.states[layout.layout].ravel() == pytest.approx(channel.elements.gamma)


def test_a_printed_tiles_matrix_is_its_channel_for_other_states(workspace):
    profile = workspace.board | {"from": "ap", "to": "desk"}
    plain = workspace.room["ris"][0] | {"name": "plain", "position": [3.3, 4, 1.5], "size": 0.03}
    plain["profile"] = {"type": "elements", "states": [{"phase_deg": 40}], "layout": [[0, 0]]}
    workspace.room["ris"] = [plain, workspace.room["ris"][0] | {"size": [0.032, 0.0256], "profile": profile}]
    workspace.room["propagation"] = {"reflections": 1, "diffraction": False}
    scene = risray.Scene(workspace.room)
    parts = scene.channel().elements
    pattern = scene.patterns()[1]
    assert pattern.balance.radiated == pattern.reflected_fraction
    assert abs(pattern.cell.reflections[0].by_angle_te[0]) < 1

    layout = np.random.default_rng(1).integers(0, 2, (8, 10))
    workspace.room["ris"][1]["profile"] = workspace.board | {"layout": layout}
    field = risray.Scene(workspace.room).channel().a.sum()
    gamma = np.concatenate([parts.gamma[:2], *(grid.states[layout].ravel() for grid in parts.tiles[1:])])
    assert abs(parts.matrix(gamma).item() - field) < 0.005 * abs(field - parts.D.item())
