"""Boards, windows, layouts and channels, as files."""

import csv
import json
import subprocess

import numpy as np
import pytest
import scipy.io
import yaml

LAMINATE = {"permittivity": 3.55, "thickness": "0.813 mm"}


def rows_of(file):
    return list(csv.DictReader(file.read_text().splitlines()))


def outlines_in(drawing):
    """By layer, as GDAL reads them; mm."""
    text = subprocess.check_output(["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", drawing], text=True)
    outlines = {}
    for feature in json.loads(text)["features"]:
        outlines.setdefault(feature["properties"]["Layer"], []).append(np.array(feature["geometry"]["coordinates"]))
    return outlines


def test_a_boards_table_drawings_and_pasted_profile_agree(risray):
    scene = yaml.safe_load((risray.root / "examples/board.yaml").read_text())
    (design,) = risray.json("design", risray.write(scene), "-o", "out")["ris"]
    out, copper = risray.folder / "out", design["copper"]
    assert copper["efficiency"] > 0.99
    table = rows_of(out / "board-copper.csv")
    for row, shape, drawn in zip(table, copper["shapes"], outlines_in(out / "board-period.dxf")["SHEET1"], strict=True):
        size = [float(row["width_mm"]), float(row["length_mm"])]
        assert size == pytest.approx([1e3 * shape["width_m"], 1e3 * shape["length_m"]])
        assert np.ptp(drawn, axis=0)[:2] == pytest.approx(size, abs=1e-4)
        assert -drawn[:4, 0].mean() == pytest.approx(float(row["centre_y_mm"]), abs=1e-4)  # seen from the front
    whole = np.array(outlines_in(out / "board-tile.dxf")["SHEET1"])
    assert np.abs(whole).max() <= 50
    assert len(whole) == pytest.approx(8 * 0.1**2 / (design["period_m"] * copper["pitch_m"]), rel=0.06)

    scene["ris"][0] |= yaml.safe_load((out / "design.yaml").read_text())
    orders = risray.json("pattern", risray.write(scene))["ris"][0]["harmonics"]
    assert orders[2]["power_fraction"] == pytest.approx(design["efficiency"], abs=1e-4)


def test_a_window_is_lit_from_either_side(risray):
    layers = [{"reactance": [-180, -420, -900], "resistance": 10}, LAMINATE]
    risray.room["ris"][0]["profile"] = {"type": "layers", "period": "16 mm", "layers": layers}
    front, back = (risray.json("pattern", risray.write(), "--incidence", a, "-o", "out")["ris"][0] for a in (0, 180))
    straight = [pattern["transmitted_harmonics"][1]["power_fraction"] for pattern in (front, back)]
    assert straight[0] == pytest.approx(straight[1], abs=1e-6)  # by reciprocity
    assert abs(front["reflected_fraction"] - back["reflected_fraction"]) > 1e-3
    assert len(front["pattern"]["transmitted_rcs_dbsm"]) == len(front["pattern"]["angle_deg"])
    layers.append("ground")
    assert "does not transmit" in risray.run("pattern", risray.write(), "--incidence", 180, status=2).stderr


def test_a_window_is_placed_and_studied(risray):
    room = risray.room
    room["geometry"][1]["wall"][1] = [3, 4]  # the screen now closes off half of the room
    del room["ris"]
    room["propagation"]["diffraction"] = False
    room["map"] = {"area": [[3, 0], [6, 4]], "cell": 0.25}
    profile = {"type": "passive", "cells": 3, "bounds": [-5000, -20], "layers": ["sheet", LAMINATE]}
    room["placement"] = {"size": 0.1, "walls": ["screen"], "step": 2, "targets": 2, "profile": profile}
    clear = {"name": "clear", "type": "layers", "layers": [LAMINATE]}
    room["study"] |= {"profiles": ["none", "passive", clear, "metal"], "range": False}
    placed = risray.json("place", risray.write(), "-o", "placed")
    assert placed["tiles"][0]["normal"] == [-1, 0, 0]
    assert placed["tiles"][0]["to"][0] > 3
    risray.run("study", "placed/placed.yaml", "-o", "study")
    shares = [v["coverage_fraction"] for v in json.loads(risray.files("study")["summary.json"])["variants"]]
    assert shares[0] == shares[3] == 0
    assert min(shares[1:3]) > 0.05


def test_layouts_and_codebooks_come_back_as_the_same_tile(risray):
    room, profile = risray.room, {"type": "elements", "bits": 2}
    room["receivers"].append({"name": "door", "position": [5, 3, 1]})
    room["ris"][0]["profile"] = profile | {"from": "ap", "to": "desk", "codebook": [[4, 2, 2], "door"]}
    risray.run("design", risray.write(), "-o", "out")
    entries = rows_of(risray.folder / "out/tile-codebook.csv")
    assert [entry["target"] for entry in entries] == ["", "door"]
    stored = np.loadtxt(risray.folder / "out" / entries[1]["layout"], delimiter=",")
    assert np.array_equal(np.load(risray.folder / "out/tile-codebook.npy")[1], stored)

    def powers(keys):
        room["ris"][0]["profile"] = profile | keys
        return [link["ris_dbm"] for link in risray.json("link", risray.write())["links"]]

    assert powers({"layout": "out/tile-layout.csv"}) == powers({"from": "ap", "to": "desk"})
    assert powers({"layout": "out/" + entries[1]["layout"]}) == powers({"from": "ap", "to": "door"})


def test_numpy_and_matlab_files_hold_the_same_channel_and_the_link(risray):
    room = risray.room
    room["transmitters"][0]["antenna"] = {"type": "array", "elements": [2, 1], "ports": True}
    room["receivers"].append({"position": [5, 3, 1], "antenna": {"polarization": "both"}})
    room["ris"][0]["profile"].update(type="elements", bits=2)
    facts = risray.json("channel", risray.write(), "-o", "out", "--response", 3)
    out = risray.folder / "out"
    matlab = scipy.io.loadmat(out / "channel.mat")
    arrays = {name: np.load(out / f"{name}.npy") for name in [*facts["shapes"], "states"]}
    for name, array in arrays.items():
        assert np.array_equal(matlab[name].reshape(array.shape), array + (name == "element")), name
    assert arrays["a"].shape[:4] == (2, 2, 1, 2)
    assert np.allclose(arrays["a"].sum(axis=4)[..., 0], arrays["response"][..., 0, 1], rtol=1e-4, atol=1e-12)
    assert np.isin(arrays["gamma"], arrays["states"]).all()
    matrix = arrays["D"] + arrays["G"] @ np.diag(arrays["gamma"][arrays["element"]]) @ arrays["H"]
    assert [port["device"] for port in facts["receiving_ports"]] == ["desk", "rx2", "rx2"]

    room["transmitters"][0] = {"name": "ap", "position": facts["sending_ports"][1]["position"], "power": 0}
    risray.run("design", "scene.yaml", "-o", "out")
    room["ris"][0]["profile"] = {"type": "elements", "bits": 2, "layout": "out/tile-layout.csv"}
    link = risray.json("link", risray.write())["links"][0]
    gain = abs(matrix[0, 1]) ** 2 + arrays["remainder"][0, 1]
    assert 10 * np.log10(gain) == pytest.approx(link["coherent_dbm"], abs=0.02)


def test_a_route_is_written_and_its_absence_named(risray):
    assert "no route" in risray.run("route", risray.write(), status=2).stderr
    risray.room["receivers"].append({"name": "=walk", "route": [[4, 1], [5.5, 3]], "height": 1.5, "step": 0.5})
    (route,) = risray.json("route", risray.write(), "-o", "out")["routes"]
    rows = rows_of(risray.folder / "out/route.csv")
    assert [float(row["tracking_dbm"]) for row in rows] == pytest.approx(route["tracking_dbm"], abs=1e-4)
    assert rows[0]["route"] == "'=walk"
    assert np.mean(route["tracking_dbm"]) > np.mean(route["fixed_dbm"]) + 10


@pytest.mark.parametrize(("example", "tiles"), [("window", ["pane"]), ("two-corners", ["first", "second"])])
def test_an_examples_tiles_carry_its_link(risray, example, tiles):
    (link,) = risray.json("link", risray.root / f"examples/{example}.yaml")["links"]
    beam = link["paths"][0]
    assert [point["name"] for point in beam["interactions"]] == tiles
    others = [p["power_dbm"] for p in link["paths"] if all(point["kind"] != "ris" for point in p["interactions"])]
    assert beam["power_dbm"] > max(others) + 20
