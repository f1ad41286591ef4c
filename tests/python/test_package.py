"""The installed package. The command's results are the expected values, since the binding holds no physics."""

import dataclasses
import json
import os
import re
import signal
import subprocess
import sys
import threading
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

import risray

pytestmark = pytest.mark.filterwarnings("ignore::risray.ModelWarning")


def check_equal(ours, stored):
    """Every field of the command's JSON is there, with its value."""
    if isinstance(stored, dict):
        for name, value in stored.items():
            check_equal(getattr(ours, name), value)
    elif isinstance(stored, list):
        for item, value in zip(ours, stored, strict=True):
            check_equal(item, value)
    elif stored is None:
        assert ours is None or not np.isfinite(ours)
    else:
        assert ours == stored


def test_pip_installs_the_command_and_the_types(workspace):
    command = Path(sys.executable).with_name("risray")
    assert subprocess.check_output([command, "--version"], text=True).split() == ["risray", version("risray")]
    assert risray.__version__ == version("risray")
    assert all(Path(risray.__file__).with_name(name).exists() for name in ("py.typed", "_native.pyi"))
    subprocess.run([command, "link", workspace.write()], cwd=workspace.folder, check=True)


def test_the_stub_names_what_the_module_has():
    stub = Path(risray.__file__).with_name("_native.pyi").read_text()
    for kind in ("Simulation", "Workspace"):
        named = set(re.findall(r"  def ([a-z]\w*)", stub.split(f"class {kind}:")[1].split("\nclass ")[0]))
        assert named == {name for name in dir(getattr(risray._native, kind)) if name[0] != "_"}


def test_links_patterns_and_designs_equal_the_commands(workspace):
    workspace.room["ris"][0]["profile"].update(type="passive", cells=3)
    workspace.room["receivers"].append({"name": 'no path: "é" 📡', "position": [9, 9, 1]})
    workspace.room["propagation"]["diffraction"] = False
    file = workspace.write()
    for scene in (risray.Scene(workspace.room), risray.Scene(workspace.folder / file)):
        links = scene.links(response=3)
        check_equal(links, workspace.json("link", file, "--response", 3)["links"])
        assert links[1].coherent_dbm == -np.inf
        check_equal(scene.designs(), workspace.json("design", file)["ris"])
        (stored,) = workspace.json("pattern", file, "--incidence", 20, "--polarization", "tm")["ris"]
        stored |= stored.pop("pattern")
        check_equal(scene.patterns(incidence=20, polarization="tm"), [stored])


def test_a_map_has_the_commands_layers(workspace):
    workspace.run("map", workspace.write(), "-o", "out")
    found = risray.Scene(workspace.room).map(threads=1)
    layers = {name for name, value in vars(found).items() if np.ndim(value) == 2}
    assert layers == {file.stem for file in (workspace.folder / "out").glob("*.npy")}
    for name in layers:
        np.testing.assert_array_equal(getattr(found, name), np.load(workspace.folder / f"out/{name}.npy"), strict=True)
    assert (found.x[-1], found.y[-1]) == (6 - 0.0625, 4 - 0.0625)


def test_a_study_is_the_commands_with_or_without_a_folder(workspace):
    workspace.room["regions"] = [{"name": "shadow", "area": [[4, 0], [6, 2]]}]
    workspace.run("study", workspace.write(), "-o", "command")
    stored = json.loads(workspace.files("command")["summary.json"])
    folders = [variant.pop("folder") for variant in stored["variants"]]
    scene = risray.Scene(workspace.folder / "scene.yaml")
    for study in (scene.study(), scene.study(workspace.folder / "package")):
        check_equal(study, {field.name: stored[field.name] for field in dataclasses.fields(study)})
        for variant, folder in zip(study.variants, folders, strict=True):
            assert np.array_equal(variant.map.power_dbm, np.load(workspace.folder / f"command/{folder}/power_dbm.npy"))
    assert workspace.files("package").keys() == workspace.files("command").keys()


def test_a_studys_floors_have_their_own_maps(workspace):
    workspace.room["study"]["floors"] = [1, 2]
    workspace.run("study", workspace.write(), "-o", "out")
    stored = json.loads(workspace.files("out")["summary.json"])["variants"]
    for variant, entry in zip(risray.Scene(workspace.room).study().variants, stored, strict=True):
        for floor, figures in zip(variant.floors, entry["floors"], strict=True):
            assert np.array_equal(
                floor.map.power_dbm, np.load(workspace.folder / "out" / figures.pop("folder") / "power_dbm.npy")
            )
            check_equal(floor, figures)


def test_placements_and_sweeps_equal_the_commands(workspace):
    scene = risray.Scene(workspace.folder / workspace.write())
    placed, stored = scene.place(), workspace.json("place", "scene.yaml", "-o", "out")
    check_equal(placed, {field.name: stored[field.name] for field in dataclasses.fields(placed)[:-1]})
    assert placed.scene_text == (workspace.folder / "out/placed.yaml").read_text()
    stored = workspace.json("sweep", "scene.yaml", "--over", "incidence", "--points", 5)
    check_equal(scene.sweep("incidence", points=5), [stored["ris"][0] | {"values": stored["values"]}])
    with pytest.raises(risray.InputError, match="a sweep is over one of"):
        scene.sweep("colour")


def write_survey(workspace):
    rows = (f"{0.5 + i % 3},{0.5 + i // 3},1,{-62 - 2 * i}" for i in range(9))
    (workspace.folder / "survey.csv").write_text("\n".join(["x,y,z,power_dbm", *rows]))


def test_a_calibration_equals_the_commands(workspace):
    write_survey(workspace)
    stored = workspace.json(
        "calibrate", workspace.write(), "--measurements", "survey.csv", "-o", "out", "--only", "offset"
    )
    found = risray.Scene(workspace.room).calibrate(workspace.folder / "survey.csv", only="offset")
    check_equal(found, {name: value for name, value in stored.items() if name not in ("version", "risray", "warnings")})
    assert np.sqrt(np.mean((found.calibrated_dbm - found.measured_dbm) ** 2)) == pytest.approx(found.calibrated.rmse_db)


def test_the_command_cpp_and_python_write_the_same_bytes(workspace, monkeypatch):
    monkeypatch.chdir(workspace.folder)
    workspace.room["ris"][0].update(size=0.04)
    workspace.room["ris"][0]["profile"].update(type="passive", cells=3)
    workspace.room["repeaters"] = [{"position": [3.5, 3.5, 2], "gain": 20, "max_output": 0}]
    workspace.room["receivers"].append({"route": [[4, 3], [5, 3]], "height": 1, "step": 1})
    workspace.room["study"]["profiles"].append("plate")
    workspace.room["map"]["cell"] = 0.5
    workspace.room["placement"].update(threshold=-85, step=3, targets=1)
    scene = risray.Scene(workspace.write())
    write_survey(workspace)
    questions = {
        "check": scene.check,
        "link --response 2 --cir": lambda to: scene.links(to, response=2, cir=True),
        "channel --response 2": lambda to: scene.channel(to, response=2),
        "route": scene.routes,
        "map --csv --plot best_server": lambda to: scene.map(to, csv=True, plots=["best_server"]),
        "study": scene.study,
        "place": scene.place,
        "calibrate --measurements survey.csv --only clutter": lambda to: scene.calibrate(
            "survey.csv", to, only=["clutter"]
        ),
        "pattern --incidence 10 --table": lambda to: scene.patterns(to, incidence=10, table=True),
        "design": scene.designs,
        "sweep --over frequency --points 3": lambda to: scene.sweep("frequency", to, points=3),
    }
    subprocess.run([Path(workspace.program).with_name("every_question"), "scene.yaml", "cpp"], check=True)
    for line, ask in questions.items():
        command, *flags = line.split()
        workspace.run(command, "scene.yaml", "-o", f"command/{command}", *flags)
        ask(f"python/{command}")
        files = workspace.files(f"command/{command}")
        assert files
        for way in ("cpp", "python"):
            written = workspace.files(f"{way}/{command}")
            assert [name for name in files | written if written.get(name) != files.get(name)] == [], way


def test_the_impulse_response_adds_up_to_each_link(workspace):
    workspace.room["propagation"]["reflections"] = 1
    workspace.room["transmitters"].append({"position": [5, 3, 2], "power": 0, "antenna": {"polarization": "rhcp"}})
    workspace.room["receivers"] += [
        {"position": [2, 3, 1], "antenna": {"polarization": "both"}},
        {"position": [9, 9, 1]},
    ]
    scene = risray.Scene(workspace.room)
    links, (a, tau) = scene.links(), scene.impulse_response()
    most = max(len(link.paths) + len(link.remainder.delay_ns) for link in links)
    assert (a.shape, tau.shape) == ((3, 2, 2, 1, most, 1), (3, 2, most))
    for (tx, rx), link in zip(np.ndindex(2, 3), links, strict=True):
        exact, taps = np.split(a[rx, :, tx, 0], [len(link.paths)], axis=1)
        assert np.sum(np.abs(exact.sum(axis=1)) ** 2) + np.sum(np.abs(taps) ** 2) == pytest.approx(
            10 ** (link.coherent_dbm / 10), 1e-4, 0
        )
        delays = [path.delay_ns * 1e-9 for path in link.paths] + list(link.remainder.delay_ns * 1e-9)
        assert tau[rx, tx] == pytest.approx(delays + [-1] * (most - len(delays)), 1e-6, 0)
    workspace.run("link", workspace.write(), "-o", "out", "--cir")
    np.testing.assert_array_equal(np.load(workspace.folder / "out/cir_a.npy"), a, strict=True)
    np.testing.assert_array_equal(np.load(workspace.folder / "out/cir_tau.npy"), tau, strict=True)
    workspace.room["receivers"] = [{"name": "desk", "position": [9, 1, 1]}]
    workspace.room["propagation"] = {"reflections": 0, "diffraction": False}
    assert risray.Scene(workspace.room).impulse_response()[0].shape == (1, 1, 2, 1, 0, 1)


def test_a_metal_tiles_far_field_is_that_of_a_plate(workspace):
    """At broadside, F = -j A / lambda across the ray."""
    workspace.room["ris"][0].update(profile="metal", size=[0.1, 0.2], normal=[0.6, -0.8, 0], position=[2, 3, 1.5])
    (tile,) = risray.Scene(workspace.room).tiles
    normal = tile.axes[2]
    front, back = tile.far_field(-2 * normal, [normal, -normal])
    assert front == pytest.approx(-0.02j * 28e9 / 299792458 * (np.eye(3) - np.outer(normal, normal)), abs=1e-9)
    assert not back.any() and not tile.far_field(normal, normal).any()
    with pytest.raises(risray.InputError, match="zero or not finite"):
        tile.far_field([0, 0, 0], normal)


def test_errors_are_the_commands_and_name_a_dicts_keys(workspace, monkeypatch):
    monkeypatch.chdir(workspace.folder)
    workspace.room["transmitters"][0]["pwer"] = 3
    workspace.room["ris"][0]["size"] = [0.1, -1]
    printed = workspace.run("check", workspace.write(), status=2).stderr
    with pytest.raises(risray.InputError) as from_file:
        risray.Scene("scene.yaml")
    assert f"{from_file.value}\n" == printed
    with pytest.raises(risray.InputError) as from_dict:
        risray.Scene(workspace.room)
    places, causes = zip(*(line.split(": ", 1) for line in str(from_dict.value).splitlines()), strict=True)
    assert places == ("scene['transmitters'][0]['pwer']", "scene['ris'][0]['size'][1]")
    assert all(cause in printed for cause in causes)
    with pytest.raises(risray.InputError, match=r"^scene: the scene has no map"):
        risray.Scene({"frequency": 1e9}).map()
    for value in (float("nan"), 1j, {1, 2}):
        with pytest.raises(risray.InputError, match=r"^scene\['frequency'\]"):
            risray.Scene({"frequency": value})
    with pytest.raises(risray.InputError, match="missing"):
        risray.Scene(os.fsdecode(b"missing \xff.yaml"))


def test_dicts_take_arrays_and_paths_and_doubts_are_warnings(workspace):
    (workspace.folder / "layout.csv").write_text("0,1\n1,0\n")
    workspace.room["ris"][0].update(profile={"type": "elements", "bits": np.int64(1), "layout": Path("layout.csv")})
    workspace.room["receivers"][0]["position"] = np.float32([3, 3.95, 1.5])
    del workspace.room["study"]
    scene = risray.Scene(workspace.room, folder=workspace.folder)
    with pytest.warns(risray.ModelWarning, match=r"^scene\['receivers'\]\[0\]: 'desk' is within") as caught:
        scene.links()
    assert caught[0].filename == __file__
    assert any("'desk' is within" in line for line in scene.check())


def test_external_models_are_named_by_the_caller(workspace):
    file = workspace.root / "examples/model/scene.yaml"
    with pytest.raises(risray.InputError, match="no library was given for 'mirror'"):
        risray.Scene(file)
    library = workspace.libraries / "libideal_mirror.so"
    stored = workspace.json("link", file, "--model", f"mirror={library}")["links"]
    check_equal(risray.Scene(file, models={"mirror": library}).links(), stored)


def test_another_thread_runs_during_a_map_and_ctrl_c_stops_it(workspace):
    """Left alone, this map takes minutes."""
    workspace.room["propagation"]["reflections"] = 2
    workspace.room["map"].update(cell=0.004)
    started, shares = threading.Event(), []

    def progress(stage, share):
        if stage == "cells":
            shares.append(share)
            started.set()

    presser = threading.Thread(target=lambda: started.wait(300) and os.kill(os.getpid(), signal.SIGINT))
    presser.start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a test runner may ignore the signal
    with pytest.raises(KeyboardInterrupt):
        risray.Scene(workspace.room).map(progress=progress)
    signal.signal(signal.SIGINT, previous)
    presser.join()
    assert max(shares) < 0.5


def test_the_manuals_python_runs_as_written(workspace):
    (workspace.folder / "examples").symlink_to(workspace.root / "examples")
    blocks = re.findall(r"```python\n(.*?)```", (workspace.root / "docs/python.md").read_text(), re.DOTALL)
    assert blocks
    subprocess.run([sys.executable, "-c", "\n".join(blocks)], cwd=workspace.folder, check=True)
