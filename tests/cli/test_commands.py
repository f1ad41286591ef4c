import csv
import io
import json
import re
import shlex

import numpy as np
import pytest


def test_a_budget_adds_up_line_by_line(risray):
    text = risray.run("link", risray.write()).stdout
    budget = text.split("strongest path by way of a tile\n")[1].split("\n\n")[0]
    *lines, total = (float(number) for number in re.findall(r"(-?[\d.]+) dBm?$", budget, re.MULTILINE))
    assert len(lines) == 6
    assert sum(lines) == pytest.approx(total, abs=0.03)


def test_a_map_is_laid_out_as_documented(risray):
    risray.room["receivers"][0]["position"] = [5.0625, 0.3125, 1.5]
    risray.run("map", risray.write(), "-o", "out", "--csv", "--plot", "rate_mbps")
    link = risray.json("link", "scene.yaml")["links"][0]
    for layer, field in {"power_dbm": "incoherent_dbm", "ris_dbm": "ris_dbm", "sinr_db": "sinr_db"}.items():
        values = np.load(risray.folder / f"out/{layer}.npy")
        assert values.shape == (32, 48)
        assert values[2, 40] == pytest.approx(link[field], abs=1e-4)
    files = risray.files("out")
    assert files["map.png"].startswith(b"\x89PNG") and files["rate_mbps.png"].startswith(b"\x89PNG")
    rows = list(csv.DictReader(io.StringIO(files["map.csv"].decode())))
    assert float(rows[2 * 48 + 40]["power_dbm"]) == pytest.approx(link["incoherent_dbm"], abs=1e-3)


def test_bad_input_exits_with_two_and_leaves_earlier_results(risray):
    risray.run("map", risray.write(), "-o", "out")
    before = risray.files("out")
    risray.room["transmitters"][0]["pwer"] = 3
    result = risray.run("map", risray.write(), "-o", "out", status=2)
    assert re.match(r"scene\.yaml:\d+:\d+: unknown key 'pwer'", result.stderr)
    assert not result.stdout
    assert risray.files("out") == before
    risray.run("link", "missing.yaml", status=2)
    risray.run("link", "scene.yaml", "--threads", "0", status=2)


def test_names_stay_text_in_csv_and_paths(risray):
    name = '=cmd("a,b")'
    risray.room["receivers"].append({"name": name, "position": [2, 2, 1]})
    risray.room["study"]["variants"] = [{"name": "../../outside"}]
    rows = list(csv.DictReader(io.StringIO(risray.run("link", risray.write(), "--csv").stdout)))
    assert rows[1]["receiver"] == "'" + name
    risray.run("study", "scene.yaml", "-o", "a/b")
    assert json.loads(risray.files("a/b")["summary.json"])["variants"][2]["folder"] == "outside"


def test_a_sweep_makes_a_variant_of_each_combination(risray):
    risray.room["study"] = {"sweep": {"ris.tile.size": [0.05, 0.1], "transmitters.*.power": [0, 10]}}
    risray.room["regions"] = [{"name": "shadow", "area": [[4, 0], [6, 2]], "keep_out": True}]
    risray.run("study", risray.write(), "-o", "out")
    variants = json.loads(risray.files("out")["summary.json"])["variants"]
    assert [variant["name"] for variant in variants][:2] == ["size 0.05, power 0", "size 0.05, power 10"]
    assert variants[1]["median_gain_db"] == pytest.approx(10, abs=1e-4)
    tiles = np.load(risray.folder / "out" / variants[2]["folder"] / "ris_dbm.npy")[:16, 32:].astype(float)
    assert variants[2]["regions"][0]["ris_mean_dbm"] == pytest.approx(10 * np.log10(np.mean(10 ** (tiles / 10))))
    risray.room["study"]["sweep"]["ris.tile.size"].append(-1)
    assert "(variant size -1, power 0)" in risray.run("check", risray.write(), status=2).stderr


def test_each_commands_help_has_its_own_example_which_is_valid(risray):
    for command in ("check", "link", "map", "study", "place", "pattern", "design", "sweep"):
        program, own, scene, *flags = shlex.split(risray.run(command, "--help").stdout.split("Example:")[1])
        assert (program, own) == ("risray", command)
        assert (risray.root / scene).exists()
        assert "cannot read 'gone.yaml'" in risray.run(own, "gone.yaml", *flags, status=2).stderr


def test_the_readers_warnings_reach_every_json_document(risray):
    risray.room["geometry"][1]["material"] = "glass"
    risray.room["ris"][0]["profile"].update(type="passive", cells=3)
    for command, *flags in (["link"], ["pattern"], ["design"], ["sweep", "--over", "incidence"], ["map", "-o", "out"]):
        assert any("no thickness" in line for line in risray.json(command, risray.write(), *flags)["warnings"])


def test_the_tutorial_runs_as_written(risray):
    text = (risray.root / "docs/tutorial.md").read_text()
    commands = 0
    for language, block in re.findall(r"```(yaml|sh)\n(.*?)```", text, re.DOTALL):
        if language == "yaml":
            with (risray.folder / "room.yaml").open("a") as scene:
                scene.write(block)
        for line in block.splitlines() if language == "sh" else []:
            program, *arguments = shlex.split(line)
            assert program == "risray"
            risray.run(*arguments)
            commands += 1
    assert commands >= 5
    assert (risray.folder / "compared/report.html").exists()


def test_receivers_along_a_route_have_their_positions(risray):
    risray.room["receivers"].append({"name": "walk", "route": [[1, 3], [2.5, 3]], "height": 1.2, "step": 1})
    rows = list(csv.DictReader(io.StringIO(risray.run("link", risray.write(), "--csv").stdout)))
    places = {row["receiver"]: [float(row[f"receiver_{axis}_m"]) for axis in "xyz"] for row in rows}
    assert places == {"desk": [5.5, 1, 1.5], "walk-1": [1, 3, 1.2], "walk-2": [2, 3, 1.2], "walk-3": [2.5, 3, 1.2]}


def test_check_draws_the_antennas_that_have_a_pattern(risray):
    risray.run("check", risray.write(), "-o", "plain")
    assert "antennas.png" not in risray.files("plain")
    risray.room["transmitters"][0]["antenna"] = {"type": "sector", "azimuth": 30}
    risray.run("check", risray.write(), "-o", "sector")
    assert risray.files("sector")["antennas.png"].startswith(b"\x89PNG")


def test_an_ill_conditioned_surface_is_called_so(risray):
    """The optimal profile's cells ring ever more sharply as they get finer; 32 of them are still sound."""
    for cells, is_sound in ((32, True), (96, False)):
        risray.room["ris"][0]["profile"] = {"type": "optimal", "incidence": 0, "reflection": 70, "cells": cells}
        text = risray.run("pattern", risray.write())
        assert ("ill-conditioned" in text.stderr, "settled" in text.stdout) == (not is_sound, is_sound)


def test_a_lens_keeps_the_warning_that_its_orders_do_not_settle(risray):
    risray.room["transmitters"].append({"position": [2, 3.5, 2.8]})
    for focus in (False, True):
        risray.room["ris"][0]["profile"].update(type="cotangent", focus=focus)
        assert any("settle" in line for line in risray.json("link", risray.write())["warnings"])
