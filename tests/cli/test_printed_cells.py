"""A printed cell through the commands."""

import json
import os

import numpy as np
import pytest
import yaml


@pytest.fixture
def room(risray):
    risray.room["ris"][0].update(size=[0.0384, 0.032], profile=risray.board | {"from": "ap", "to": "desk"})
    risray.room["transmitters"][0]["antenna"] = {"type": "isotropic", "polarization": 40}
    risray.room["study"]["profiles"] = ["none", {"type": "elements", "control": "column"}]
    return risray.room


def formula(folder, gamma):
    """As docs/channels.md has it."""
    arrays = {file.stem: np.load(file) for file in folder.glob("*.npy")}
    kernels = np.stack([arrays["coupling"], arrays["coupling2"]])
    rows, columns = (kernels.shape[2] + 1) // 2, (kernels.shape[3] + 1) // 2
    row, column = np.divmod(np.arange(rows * columns), columns)
    lags = row[:, None] - row + rows - 1, column[:, None] - column + columns - 1
    coupling = np.block([[kernel[lags] for kernel in own] for own in kernels])
    answer = np.linalg.solve(np.eye(gamma.size) - gamma[:, None] * coupling, np.diag(gamma))
    layers = (arrays["layer"] == layer for layer in np.unique(arrays["layer"]))
    return arrays["D"] + sum(arrays["G"][:, own] @ answer @ arrays["H"][own] for own in layers), arrays["D"]


def test_the_channels_formula_equals_the_link_for_any_states(risray, room):
    room["propagation"] = {"reflections": 2, "diffraction": False}
    assert risray.json("channel", risray.write(), "-o", "out")["error"] < 0.005
    assert np.load(risray.folder / "out/layer.npy").max() > 0
    states = [np.load(risray.folder / f"out/{name}.npy") for name in ("states", "states2")]
    layouts = np.random.default_rng(1).integers(0, 2, (2, 10, 12))
    gamma = np.concatenate([own[layout].ravel() for own, layout in zip(states, layouts, strict=True)])
    room["ris"][0]["profile"] = risray.board | {"layout": {"x": layouts[0].tolist(), "y": layouts[1].tolist()}}
    risray.run("channel", risray.write(), "-o", "other")
    field = np.load(risray.folder / "other/a.npy").sum()
    predicted, direct = formula(risray.folder / "out", gamma)
    assert abs(predicted.item() - field) < 0.005 * abs(field - direct.item())


def test_a_design_writes_a_layout_for_each_polarization_that_links_read_back(risray, room):
    design = risray.json("design", risray.write(), "-o", "out")["layouts"][0]
    assert design["cell"]["coupling_gain_db"] > 0
    assert [curves["field_along"] for curves in design["cell"]["reflections"]] == ["x", "x", "y", "y"]
    assert {"tile-cell.png", "tile-reflection-y.png", "tile-reflection.csv"} < risray.files("out").keys()
    steered = risray.json("link", "scene.yaml")["links"][0]["ris_dbm"]
    room["ris"][0]["profile"] = risray.board | {"layout": {"x": "out/tile-layout.csv", "y": "out/tile.y-layout.csv"}}
    assert risray.json("link", risray.write())["links"][0]["ris_dbm"] == pytest.approx(steered, abs=1e-6)


def test_a_map_equals_its_link_with_the_remainder_and_with_tracking(risray, room):
    room.update(propagation={}, map={"area": [[5, 0.5], [6, 1.5]], "height": 1.5, "cell": 1 / 3})
    for track in (False, True):
        room["ris"][0]["profile"]["track"] = track
        link = risray.json("link", risray.write())["links"][0]
        risray.run("map", "scene.yaml", "-o", "out")
        assert np.load(risray.folder / "out/ris_dbm.npy")[1, 1] == pytest.approx(link["ris_dbm"], abs=0.5)


def test_a_printed_tile_is_studied_and_placed(risray, room):
    room["study"]["threshold"] = -110
    risray.run("study", risray.write(), "-o", "out")
    none, by_column = json.loads((risray.folder / "out/summary.json").read_text())["variants"]
    assert by_column["coverage_fraction"] > none["coverage_fraction"]
    room["placement"].update(size=0.048, profile=risray.board, step=2, targets=2)
    assert risray.json("place", risray.write(), "-o", "placed")["tiles"]
    assert "cell" in yaml.safe_load((risray.folder / "placed/placed.yaml").read_text())["ris"][-1]["profile"]


def test_the_cache_changes_nothing_and_survives_damage(risray, room):
    def link(cache, threads):
        environment = os.environ | {"RISRAY_CACHE": cache}
        return risray.run("link", risray.write(), "--json", "--threads", threads, env=environment).stdout

    without = link("", 1)
    assert link("cache", 2) == without
    files = sorted((risray.folder / "cache/cells").iterdir())
    files[0].write_bytes(files[0].read_bytes()[:-9])
    written = files[1].stat().st_mtime_ns
    assert link("cache", 2) == without
    assert files[1].stat().st_mtime_ns == written
