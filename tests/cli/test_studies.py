"""What a study says, against the maps that it wrote and against scenes that are written out by hand."""

import json

import numpy as np
import pytest
import yaml


def study(risray):
    text = risray.run("study", risray.write(), "-o", "out").stdout
    summary = json.loads(risray.files("out")["summary.json"])
    return text, summary, {variant["name"]: variant for variant in summary["variants"]}


def power(risray, folder):
    return np.load(risray.folder / "out" / folder / "power_dbm.npy")


def mapped(risray, **changes):
    risray.run("map", risray.write(risray.room | changes, "other.yaml"), "-o", "out/by-hand")
    return power(risray, "by-hand")


def test_the_gain_is_each_cells_own(risray):
    variant = study(risray)[2]["geometric"]
    change = np.nan_to_num(power(risray, "geometric") - power(risray, "none"))
    assert variant["median_cell_gain_db"] == pytest.approx(np.median(change), abs=1e-5)
    assert variant["better_area_m2"] == np.sum(change >= 3) * 0.125**2 > 0


def test_a_tie_goes_to_the_simpler_hardware_and_amplifiers_are_marked(risray):
    risray.room["study"] = {"profiles": ["none", "optimal", "cotangent", "plate"], "threshold": -200}
    risray.room["propagation"]["diffraction"] = False
    text, summary, variants = study(risray)
    assert summary["recommended"] == "plate" and set(summary["tied"]) >= {"optimal", "plate"}
    assert "a tie with" in text and "not worth buying" in text and "sticks out" in text
    assert [name for name, variant in variants.items() if variant["hardware"]["needs_gain"]] == ["optimal"]
    assert [line.split()[0] for line in text.splitlines() if line.startswith("  ") and "(amplifies)" in line] == [
        "optimal"
    ]

    risray.room["study"]["threshold"] = -20
    text, summary, _ = study(risray)
    assert summary["recommended"] == "none" and text.startswith("Add nothing")


def test_devices_are_added_and_removed_without_retyping_the_list(risray):
    second = {"name": "second", "position": [5, 2, 2], "power": 0}
    risray.room["transmitters"][0]["antenna"] = {"type": "sector", "look_at": "tile"}
    risray.room["study"]["variants"] = [
        {"name": "more", "profile": "none", "add": {"transmitters": second}},
        {"name": "moved", "remove": ["ap", "tile"], "add": {"transmitters": [second]}},
        {"name": "bare", "remove": "tile"},
    ]
    variants = study(risray)[2]
    assert np.array_equal(power(risray, "moved"), mapped(risray, transmitters=[second], ris=[], study={}))
    assert np.array_equal(power(risray, "more"), np.maximum(power(risray, "none"), power(risray, "moved")))
    assert np.array_equal(power(risray, "bare"), power(risray, "none"))
    assert variants["moved"]["hardware"]["removed"] == ["ap"]
    assert [fitting["kind"] for fitting in variants["more"]["hardware"]["fittings"]] == ["access point"]

    risray.room["study"]["variants"] = [{"name": "typo", "remove": "tyle"}]
    assert "did you mean 'tile'" in risray.run("check", risray.write(), status=2).stderr


def test_each_floor_has_its_own_baseline(risray):
    risray.room["study"]["floors"] = [{"name": "low", "height": 1}, 2.5]
    variant = study(risray)[2]["geometric"]
    assert [floor["folder"] for floor in variant["floors"]] == ["low/geometric", "2-5-m/geometric"]
    for floor in variant["floors"]:
        grid = risray.room["map"] | {"height": floor["height_m"]}
        own, bare = mapped(risray, map=grid), mapped(risray, map=grid, ris=[])
        assert np.array_equal(power(risray, floor["folder"]), own)
        assert floor["coverage_gain"] == pytest.approx(np.mean(own >= -95) - np.mean(bare >= -95))
    assert variant["area_m2"] == 48
    assert variant["coverage_gain"] == pytest.approx(np.mean([floor["coverage_gain"] for floor in variant["floors"]]))

    risray.room["study"] = {"sweep": {"map.height": [1, 2.5]}}
    assert any("compare two floors" in line for line in study(risray)[1]["warnings"])


def test_the_range_is_what_the_changed_scenes_give(risray):
    """All 384 cells are in the sample, so only the remainder differs."""
    risray.room["map"]["cell"] = 0.25
    risray.room["propagation"] = {"reflections": 1}
    risray.room["ris"][0]["size"] = 0.25
    risray.room["study"]["threshold"] = -80
    variant = study(risray)[2]["geometric"]
    found, tile = variant["range"], risray.room["ris"][0]
    assert found["smooth_walls"] == variant["coverage_fraction"]
    rough = mapped(risray, propagation={"reflections": 1, "scattering": 0.4})
    assert found["rough_walls"] == pytest.approx(np.mean(rough >= -80), abs=0.011)

    def covered(position, normal):
        """The same hardware, so its steering points turn and move with it."""
        x = np.array([0, 0, 1]) - normal[2] * np.array(normal)
        axes = np.array([x / np.linalg.norm(x), np.cross(normal, x / np.linalg.norm(x)), normal])
        ends = {"from": [0, 2, 3], "to": [0, -2.5, 3]}
        profile = {"type": "geometric"} | {end: list(position + np.array(local) @ axes) for end, local in ends.items()}
        moved = tile | {"position": list(position), "normal": normal, "profile": profile}
        return np.mean(mapped(risray, ris=[moved]) >= -80)

    centre, sine, cosine = np.array([3, 4, 1.5]), np.sin(np.radians(1)), np.cos(np.radians(1))
    assert covered(centre, [0, -1, 0]) == variant["coverage_fraction"]
    sides = [np.array(side) for side in ([1, 0, 0], [-1, 0, 0], [0, 0, 1], [0, 0, -1])]
    turned = min(covered(centre - [0, 0.125 * sine, 0], list(sine * side - [0, cosine, 0])) for side in sides)
    shifted = min(covered(centre + 0.05 * side, [0, -1, 0]) for side in sides)
    assert (found["turned"], found["shifted"]) == pytest.approx((turned, shifted), abs=0.003)
    assert found["turned"] < variant["coverage_fraction"]

    risray.room["study"]["range"] = False
    assert study(risray)[2]["geometric"]["range"] is None


def test_a_wide_workshop_needs_a_steerable_tile(risray):
    """The README quotes these figures."""
    scene = yaml.safe_load((risray.root / "examples/workshop.yaml").read_text())
    scene["study"] |= {"profiles": ["plate", scene["study"]["profiles"][-1]], "range": False}
    risray.room = scene
    variants = study(risray)[2]
    assert round(100 * variants["plate"]["coverage_fraction"]) == 85
    assert variants["steerable tile"]["coverage_fraction"] >= 0.995
