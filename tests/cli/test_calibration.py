"""Calibration recovers the values that a seeded survey was simulated with, through 3 dB of noise."""

import copy
import csv
import io
import json

import numpy as np
import pytest
import yaml

NOISE_DB = 3


def levels_of(risray, scene):
    rows = csv.DictReader(io.StringIO(risray.run("link", scene, "--csv").stdout))
    return [(row["transmitter"], *(row[f"receiver_{axis}_m"] for axis in "xyz"), row["incoherent_dbm"]) for row in rows]


def write_survey(risray, truth):
    random = np.random.default_rng(7)
    rows = [
        (*row[:4], float(row[4]) + random.normal(0, NOISE_DB))
        for row in levels_of(risray, risray.write(truth))
        if row[4]
    ]
    (risray.folder / "survey.csv").write_text(
        "transmitter,x,y,z,power_dbm\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    )


def calibrate(risray, scene, *flags):
    found = risray.json("calibrate", risray.write(scene), "--measurements", "survey.csv", "-o", "out", *flags)
    found["values"] = {(value["kind"], value["subject"]): value for value in found["values"]}
    return found


def check_recovered(found, kind, subject, truth, within):
    value = found["values"][kind, subject]
    assert value["is_fitted"]
    assert value["after"] == pytest.approx(truth, abs=within), (kind, subject)


def office():
    """Two rows of rooms on a corridor."""
    walls = [{"wall": [[0, y], [30, y]], "height": 3, "material": "brick", "thickness": 0.2} for y in (5, 7)]
    for x in range(5, 30, 5):
        walls += [
            {"wall": [[x, a], [x, b]], "height": 3, "material": "plasterboard", "thickness": 0.1}
            for a, b in ((0, 5), (7, 12))
        ]
    points = np.random.default_rng(3).uniform([0.2, 0.2, 1], [29.8, 11.8, 1.6], (300, 3))
    return {
        "frequency": "5 GHz",
        "geometry": [{"building": [[0, 0], [30, 0], [30, 12], [0, 12]], "height": 3, "material": "concrete"}, *walls],
        "transmitters": [
            {"name": "west", "position": [2, 2, 2.5], "power": 15},
            {"name": "east", "position": [27, 9, 2.5], "power": 15},
        ],
        "receivers": [{"position": point} for point in points.tolist()],
        "propagation": {"tolerance": 1.5},
    }


def test_indoors_the_walls_losses_and_the_offsets_come_back(risray):
    scene = office()
    truth = copy.deepcopy(scene) | {"adjustments": {"brick": {"loss": 3}, "plasterboard": {"loss": 0.6}}}
    truth["transmitters"][0]["power"] -= 6
    truth["transmitters"][1]["power"] += 2
    write_survey(risray, truth)
    found = calibrate(risray, scene)
    check_recovered(found, "offset", "west", -6, 1.5)
    check_recovered(found, "offset", "east", 2, 1.5)
    check_recovered(found, "loss", "brick", 3, 0.45)
    check_recovered(found, "loss", "plasterboard", 0.6, 0.12)
    assert found["calibrated"]["cross_validated_rmse_db"] < 1.1 * NOISE_DB < found["offsets_only"]["rmse_db"]
    assert found["distance_law"]["cross_validated_rmse_db"] > 1.3 * NOISE_DB

    points = np.genfromtxt(risray.folder / "out/points.csv", delimiter=",", names=True)
    links = np.array([float(row[4]) for row in levels_of(risray, "out/calibrated.yaml")])
    assert np.sqrt(np.mean((links - points["calibrated_dbm"]) ** 2)) < 0.5
    assert np.sqrt(np.mean((links - points["measured_dbm"]) ** 2)) == pytest.approx(
        found["calibrated"]["rmse_db"], abs=0.1
    )


def test_roughness_comes_back_from_the_shadow_that_it_fills(risray):
    scene = {
        "frequency": "28 GHz",
        "transmitters": [{"name": "ap", "position": [1, 1, 2]}],
        "propagation": {"tolerance": 1.5},
    }
    outline = [[0, 0], [20, 0], [20, 20], [18, 20], [18, 2], [0, 2]]
    scene["geometry"] = [{"building": outline, "height": 3, "material": "concrete"}]
    scene["receivers"] = [{"route": [[2, 1.2], [19, 1.2], [19, 19]], "height": 1.3, "step": 0.1}]
    write_survey(risray, scene | {"adjustments": {"concrete": {"scattering": 0.4}}})
    found = calibrate(risray, scene, "--only", "roughness")
    check_recovered(found, "roughness", "concrete", 0.4, 0.08)
    check_recovered(found, "offset", "ap", 0, 1)


def village(risray):
    """Houses without a height, a wood, and one sector."""
    random = np.random.default_rng(4)
    corners = [
        (45 * i + random.uniform(0, 8), 45 * j + random.uniform(0, 8)) for i in range(1, 6) for j in range(-3, 0)
    ]
    ring = [(0, 0), (22, 0), (22, 22), (0, 22), (0, 0)]
    houses = [{"type": "Polygon", "coordinates": [[(x + a, y + b) for a, b in ring]]} for x, y in corners]
    (risray.folder / "houses.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": houses, "crs": {}})
    )
    points = [
        (x, y, 1.5)
        for x, y in random.uniform([15, -140], [280, 140], (600, 2))
        if not any(-1 < x - a < 23 and -1 < y - b < 23 for a, b in corners)
    ]
    antenna = {"type": "horn", "beamwidth": [100, 14], "downtilt": 3}
    return {
        "frequency": "2 GHz",
        "geometry": [
            {
                "polygon": [[-50, -200, 0], [350, -200, 0], [350, 200, 0], [-50, 200, 0]],
                "material": "medium_dry_ground",
            },
            {"footprints": "houses.geojson", "material": "brick"},
            {"vegetation": [[90, 30], [200, 30], [200, 130], [90, 130]]},
        ],
        "transmitters": [{"name": "site", "position": [0, 0, 22], "antenna": antenna}],
        "receivers": [{"position": point} for point in points],
        "propagation": {"tolerance": 2},
    }


def test_outdoors_the_height_the_wood_and_the_tilt_come_back(risray):
    scene = village(risray)
    truth = copy.deepcopy(scene)
    truth["geometry"][1]["height"] = 17
    truth["propagation"]["foliage"] = {"attenuation": 0.15}
    truth["transmitters"][0]["power"] = 22
    truth["transmitters"][0]["antenna"]["downtilt"] = 8
    write_survey(risray, truth)
    found = calibrate(risray, scene, "--tilt")
    check_recovered(found, "height", "", 17, 2.5)
    check_recovered(found, "vegetation", "", 0.15, 0.03)
    check_recovered(found, "tilt", "site", 5, 1)
    check_recovered(found, "offset", "site", -8, 1.5)
    assert found["calibrated"]["cross_validated_rmse_db"] < 1.25 * NOISE_DB
    assert ("thickness", "brick") not in found["values"]
    written = yaml.safe_load((risray.folder / "out/calibrated.yaml").read_text())
    assert written["transmitters"][0]["antenna"]["downtilt"] == pytest.approx(8, abs=1)
    assert written["receivers"] == json.loads(json.dumps(scene["receivers"]))


def test_opaque_buildings_are_opened_where_waves_plainly_pass(risray):
    block = {"building": [[10, -30], [20, -30], [20, 30], [10, 30]], "height": 20, "material": "brick"}
    ground = {"polygon": [[-50, -50, 0], [50, -50, 0], [50, 50, 0], [-50, 50, 0]], "material": "wet_ground"}
    scene = {
        "frequency": "2 GHz",
        "geometry": [ground, block],
        "transmitters": [{"position": [0, 0, 2]}],
        "propagation": {"tolerance": 2},
    }
    scene["receivers"] = [{"route": [[2, -9], [40, -9], [40, 9], [2, 9]], "height": 1.5, "step": 0.45}]
    write_survey(
        risray, scene | {"geometry": [ground, block | {"thickness": 0.1}], "adjustments": {"brick": {"loss": 4}}}
    )
    found = calibrate(risray, scene, "--only", "loss")
    assert found["before"]["points_without_a_path"] > found["calibrated"]["points_without_a_path"] == 0
    check_recovered(found, "loss", "brick", 4, 0.6)


def behind_two_walls():
    """Every path passes both walls or neither, and none meets the shed or the second transmitter."""
    walls = [
        {"wall": [[x, -900], [x, 900]], "base": -900, "height": 1800, "material": name, "thickness": 0.1}
        for x, name in ((10, "brick"), (10.02, "concrete"))
    ]
    shed = {"wall": [[-800, 0], [-800, 1]], "height": 1, "material": "wood", "thickness": 0.1}
    return {
        "frequency": "2 GHz",
        "geometry": [*walls, shed],
        "transmitters": [{"name": "ap", "position": [0, 0, 0]}, {"name": "idle", "position": [0, 9, 0]}],
        "propagation": {"reflections": 0, "diffraction": False},
    }


def test_what_the_survey_cannot_tell_is_said_and_left_alone(risray):
    truth = behind_two_walls() | {"adjustments": {"brick": {"loss": 3}}}
    truth["receivers"] = [{"route": [[3.03, 1, 0], [29, 1, 0]], "step": 0.1}]
    del truth["transmitters"][1]
    write_survey(risray, truth)
    values = calibrate(risray, behind_two_walls(), "--only", "loss")["values"]
    assert "cannot tell it from the loss of 'concrete'" in values["loss", "brick"]["remark"]
    assert "hardly depends" in values["loss", "wood"]["remark"]
    assert "hardly depends" in values["offset", "idle"]["remark"]
    for key in (("loss", "brick"), ("loss", "wood"), ("offset", "idle")):
        assert (values[key]["is_fitted"], values[key]["after"]) == (False, values[key]["before"])


def test_a_point_without_a_path_counts_against_the_model(risray):
    scene = {
        "frequency": "2 GHz",
        "transmitters": [{"position": [0, 0, 2], "power": 0}],
        "propagation": {"reflections": 0, "diffraction": False},
    }
    scene["geometry"] = [{"building": [[-9, -9], [-5, -9], [-5, -5], [-9, -5]], "height": 3, "material": "metal"}]
    friis = {x: 20 * np.log10(0.149896 / (4 * np.pi * x)) for x in range(1, 16)}
    (risray.folder / "survey.csv").write_text(
        "x,y,z,power_dbm\n-7,-7,1,-50\n" + "".join(f"{x},0,2,{level}\n" for x, level in friis.items())
    )
    found = calibrate(risray, scene, "--only", "offset")
    assert found["calibrated"]["points_without_a_path"] == 1
    assert found["calibrated"]["rmse_db"] == pytest.approx((-50 - (friis[15] - 10)) / 4, abs=0.01)
    assert any("survey.csv:2" in line and "1 of 16 points have no path" in line for line in found["warnings"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("transmitter,x,y,z\nap,1,1,1", "no column 'power'"),
        (
            "transmitter,x,y,z,power_dbm\nap,1,2,1,-50\napp,1,2,1,-50",
            "survey.csv:3:1: the scene has no transmitter 'app'",
        ),
        ("x,y,z,power_mw\n1,2,1,0.1", "give it in dBm"),
        ("x,y,z,power_dbm\n1,2,1,-999", "missing value"),
        ("latitude,longitude,power_dbm\n48,11,-50", "no place on the earth"),
        ("x,y,z,power_dbm\n1,2,1,-50\n1,2,1,-51", "four or more"),
    ],
)
def test_a_faulty_survey_is_refused_with_its_cause(risray, text, cause):
    (risray.folder / "survey.csv").write_text(text)
    assert (
        cause in risray.run("calibrate", risray.write(), "--measurements", "survey.csv", "-o", "out", status=2).stderr
    )
