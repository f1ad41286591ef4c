import csv
import io

import numpy as np
import pytest


@pytest.mark.parametrize("tiles", [1, 2])
def test_placement_is_within_two_per_cent_of_exhaustive_search(risray, tiles):
    risray.room["propagation"] = {"reflections": 2, "diffraction": False}
    risray.room["map"]["cell"] = 0.25
    risray.room["placement"].update(tiles=tiles, threshold=-80)
    best = risray.json("place", risray.write(), "-o", "all", "--exhaustive")
    found = risray.json("place", "scene.yaml", "-o", "out")
    gain = found["coverage_fraction"] - found["coverage_without_tiles"]
    assert gain >= 0.98 * (best["coverage_fraction"] - best["coverage_without_tiles"]) > 0.02
    assert len(found["tiles"]) == tiles
    risray.run("map", "out/placed.yaml", "-o", "placed")
    assert np.mean(np.load(risray.folder / "placed/power_dbm.npy") >= -80) == found["coverage_fraction"]


def test_placement_does_as_well_as_the_corridors_own_tile(risray):
    found = risray.json("place", risray.root / "examples/corridor.yaml", "-o", "out")
    assert found["coverage_fraction"] >= found["coverage_with_own_tiles"] > found["coverage_without_tiles"]


@pytest.fixture
def two_rooms(risray):
    """The room, and its mirror image behind a wall, with an access point of its own."""
    room = risray.room
    room["geometry"] += [
        {"name": "walls", "wall": [[0, 0], [-6, 0], [-6, 4], [0, 4]], "height": 3, "material": "concrete"},
        {"name": "screen", "wall": [[-3, 0], [-3, 2.6]], "height": 3, "material": "concrete"},
    ]
    room["transmitters"].append({"name": "west", "position": [-1, 1, 1.5], "power": 0})
    room["map"] = {"area": [[-6, 0], [6, 4]], "cell": 0.25}
    room["placement"].update(tiles=2, threshold=-90)
    del room["ris"]
    return risray


def test_every_transmitter_is_used_unless_one_is_named(two_rooms):
    both = two_rooms.json("place", two_rooms.write(), "-o", "out")
    assert {tile["source"] for tile in both["tiles"]} == {"ap", "west"}
    assert [tile["name"] for tile in both["tiles"]] == ["placed 1", "placed 2"]
    two_rooms.room["placement"]["from"] = "west"
    one = two_rooms.json("place", two_rooms.write(), "-o", "out")
    assert all(tile["source"] == "west" and tile["position"][0] <= 0 for tile in one["tiles"])
    assert both["coverage_fraction"] > one["coverage_fraction"] > one["coverage_before"]


def test_it_stops_when_a_further_tile_adds_nothing_and_says_why(risray):
    risray.room["regions"] = [{"name": "desk", "area": [[5.25, 0.75], [5.5, 1]]}]
    risray.room["placement"].update(tiles=3, region="desk", threshold=-92)
    found = risray.json("place", risray.write(), "-o", "out")
    assert (len(found["tiles"]), found["coverage_fraction"], found["stopped_because"]) == (
        1,
        1,
        "the region is covered",
    )

    risray.room["placement"]["threshold"] = -50
    risray.room["receivers"][0]["antenna"] = {"type": "sector", "look_at": "tile"}
    found = risray.json("place", risray.write(), "-o", "out")
    assert found["tiles"] == []
    assert "the best tile would add 0.00 points" in found["stopped_because"] and "dB short" in found["stopped_because"]
    risray.run("link", "out/placed.yaml")


def test_dropped_positions_are_reported_with_their_causes(risray):
    risray.room["geometry"].append({"wall": [[2, 4], [2.47, 4]], "height": 3, "material": "glass", "thickness": 0.01})
    risray.room["placement"]["step"] = 0.1
    text = risray.run("place", risray.write(), "-o", "out").stdout
    dropped = list(csv.DictReader(io.StringIO(risray.files("out")["dropped.csv"].decode())))
    assert f"Dropped {len(dropped)} positions" in text
    causes = {(row["cause"].split()[1], float(row["x_m"]), float(row["y_m"])) for row in dropped}
    assert any(word == "would" and y == 4 and abs(x - 2) < 0.05 for word, x, y in causes)  # over the window's edge
    assert any(word == "transmitter" and x == 6 and y < 2 for word, x, y in causes)  # behind the screen
    assert any(word == "sees" for word, _, _ in causes)


def test_a_region_off_the_map_is_named_as_the_cause(risray):
    risray.room["regions"] = [{"name": "far", "area": [[50, 0], [60, 4]]}]
    risray.room["placement"]["region"] = "far"
    assert "holds no cell of the map" in risray.run("place", risray.write(), "-o", "out", status=2).stderr


def test_plates_are_placed_turned_and_clear_of_the_wall(risray):
    risray.room["placement"]["profile"] = "plate"
    found = risray.json("place", risray.write(), "-o", "out")
    assert found["coverage_fraction"] > found["coverage_before"] + 0.01
    assert 0.01 < found["tiles"][0]["sticks_out_m"] < 0.01 + 0.1 * np.sqrt(2)
    assert "buried" not in risray.run("check", "out/placed.yaml").stderr


@pytest.mark.parametrize("where", [{}, {"walls": ["walls"], "antenna": "sector"}])
def test_an_access_point_goes_behind_the_screen(risray, where):
    risray.room["placement"] = {"access_points": 3, "step": 1, **where}
    found = risray.json("place", risray.write(), "-o", "out")
    (added,) = found["access_points"]
    assert added["position"][0] > 3 and found["stopped_because"] == "the region is covered"
    risray.run("map", "out/placed.yaml", "-o", "placed")
    assert np.load(risray.folder / "placed/power_dbm.npy").min() >= -95
    assert np.isfinite(np.load(risray.folder / "placed/ris_dbm.npy")).any()  # the scene keeps its tile
