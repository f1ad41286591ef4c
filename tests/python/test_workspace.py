"""Edits from Python. A fresh scene of the workspace's text gives the expected values."""

import threading

import numpy as np
import pytest

import risray

pytestmark = pytest.mark.filterwarnings("ignore::risray.ModelWarning")


def test_each_edit_gives_what_its_text_gives(workspace):
    edited = risray.Workspace(risray.Scene(workspace.room))
    edited.add("transmitter", "lamp", [1.1, 1.2, 2], power=10, antenna="sector")
    profile = {"type": "elements", "bits": 1, "from": "lamp", "to": [2, 2.5, 1]}
    edited.add("tile", "board", np.array([3, 1, 1.5]), normal=[-1, 0, 0], size=0.05, profile="metal")
    edited.set_profile("board", profile)
    edited.set_states("board", np.array([[0, 1], [1, 1]]))
    edited.move("board", (3, 1.1, 1.5))
    edited.turn("lamp", [1, 0, -0.1])
    edited.set_power("lamp", 13)
    edited.add("receiver", "gone", [2, 2, 1])
    edited.remove("gone")
    assert edited.scene.tiles[-1].position.tolist() == [3, 1.1, 1.5]
    (workspace.folder / "edited.yaml").write_text(edited.text)
    fresh = risray.Scene(workspace.folder / "edited.yaml")
    assert np.array_equal(edited.map().power_dbm, fresh.map().power_dbm)
    links = fresh.links()
    assert [link.coherent_dbm for link in edited.links()] == [link.coherent_dbm for link in links]
    assert edited.links_at(links[0].receiver_position)[0].incoherent_dbm == links[0].incoherent_dbm


def test_a_rough_map_is_shown_on_the_callers_thread_and_may_cancel_the_rest(workspace):
    """Left alone, this map takes minutes."""
    workspace.room["propagation"]["reflections"] = 2
    workspace.room["map"].update(cell=0.004)
    edited, shown = risray.Workspace(risray.Scene(workspace.room)), []

    def show(rough):
        shown.append((threading.current_thread(), rough.power_dbm.size))
        edited.cancel()

    with pytest.raises(risray.Cancelled):
        edited.map(show)
    assert shown[0][0] is threading.current_thread()
    assert 500 < shown[0][1] < 20_000


def test_bad_edits_are_refused(workspace):
    edited = risray.Workspace(risray.Scene(workspace.room))
    text = edited.text
    for edit, cause in (
        (lambda: edited.move("nobody", [0, 0, 0]), "is named 'nobody'"),
        (lambda: edited.move("nobody", [0, 0]), "three numbers"),
        (lambda: edited.add("wall", "new", [0, 0, 0]), "the kind must be"),
        (lambda: edited.add("transmitter", "new", [0, 0, 0], powr=3), "power"),
        (lambda: edited.set_states("nobody", [[0.5]]), "whole numbers"),
        (lambda: edited.links_at([1, 2]), "shape"),
    ):
        with pytest.raises(risray.InputError, match=cause):
            edit()
    assert edited.text == text
