"""Tiles of `type: external`: risray's own C library as a stranger, the example model, and faulty ones."""

import json
import shutil
import subprocess

import numpy as np
import pytest


def use_external(risray, **keys):
    risray.room["ris"][0]["profile"] = {"type": "external", "model": "guest", "from": "ap", "to": "desk", **keys}
    return risray.write()


def compiled(risray, old, new):
    """The example model with one change."""
    source = (risray.root / "examples/model/ideal_mirror.c").read_text()
    assert old in source
    (risray.folder / "guest.c").write_text(source.replace(old, new))
    headers = risray.libraries.with_name("include")
    command = ["cc", "-shared", "-fPIC", f"-I{headers}", "guest.c", "-o", "guest.so", "-lm"]
    subprocess.run(command, cwd=risray.folder, check=True)
    return "guest=guest.so"


@pytest.mark.parametrize("extra", [{}, {"focus": True}, {"track": True}], ids=str)
def test_the_c_library_gives_the_built_in_results(risray, extra):
    risray.room["propagation"] = {"reflections": 1, "diffraction": False}
    risray.room["bandwidth"] = "4 GHz"
    risray.room["receivers"].append({"position": [5, 0.9, 1.4], "antenna": {"polarization": "both"}})
    risray.room["ris"][0]["profile"].update(extra)
    links, pattern = risray.json("link", risray.write(), "--response", 3), risray.json("pattern", "scene.yaml")
    model = ["--model", f"guest={risray.libraries / 'librisray.so'}"]
    scene = use_external(risray, kind="geometric", **extra)
    for ours, theirs in zip(links["links"], risray.json("link", scene, "--response", 3, *model)["links"], strict=True):
        assert theirs["response"]["ris_dbm"] == pytest.approx(ours["response"]["ris_dbm"], abs=0.05)
        assert theirs["paths"][0]["phase_deg"] == pytest.approx(ours["paths"][0]["phase_deg"], abs=0.5)
    ours, theirs = pattern["ris"][0], risray.json("pattern", scene, "-o", "out", *model)["ris"][0]
    for field in ("order", "angle_deg", "power_fraction"):
        assert [h[field] for h in theirs["harmonics"]] == pytest.approx([h[field] for h in ours["harmonics"]], abs=1e-9)
    assert max(theirs["pattern"]["rcs_dbsm"]) == pytest.approx(max(ours["pattern"]["rcs_dbsm"]), abs=0.05)


def test_the_example_model_has_the_beam_of_an_ideal_tile(risray):
    """P / Pt = efficiency cos(incidence) cos(reflection) (A / (4 pi R1 R2))^2."""
    command = [
        risray.root / "examples/model/scene.yaml",
        "--model",
        f"mirror={risray.libraries / 'libideal_mirror.so'}",
    ]
    after = np.hypot(6, 14)
    expected = 30 + 10 * np.log10(0.9 * 6 / after * (0.01 / (4 * np.pi * 20 * after)) ** 2)
    assert risray.json("link", *command)["links"][0]["paths"][0]["power_dbm"] == pytest.approx(expected, abs=1e-3)
    risray.run("study", *command, "-o", "out")
    # It gives no orders, so its power is the integral of its pattern: its 90 %, less what passes the horizon.
    pattern = risray.json("pattern", *command)["ris"][0]
    assert 0.8 < pattern["reflected_fraction"] == pattern["balance"]["radiated"] < 0.9
    assert pattern["balance"]["absorbed"] is None
    assert "0.00 %" not in risray.run("pattern", *command).stdout
    assert risray.run("sweep", *command, "--over", "reflection", "--points", 2).stdout.split()[-3:] == [
        "90.0",
        "/",
        "-",
    ]


def test_a_scene_alone_runs_no_code(risray):
    marker = '__attribute__((constructor)) static void mark(void) { fclose(fopen("loaded", "w")); }\nint32_t risray_'
    model = compiled(risray, "int32_t risray_", marker)
    for name in ("guest", "guest.so", "./guest.so", str(risray.folder / "guest.so")):
        assert "--model" in risray.run("check", use_external(risray, model=name), status=2).stderr
    assert not (risray.folder / "loaded").exists()
    risray.run("check", use_external(risray), "--model", model)
    assert (risray.folder / "loaded").exists()


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        ("return RISRAY_INTERFACE_VERSION", "return 2", 2, "version 2 of the interface"),
        ("double risray_tile_nearest_distance", "double other", 2, "no function risray_tile_nearest_distance"),
        ('"efficiency")', '"gain")', 2, "model 'guest': unknown or invalid parameter 'efficiency'"),
        ("creal(part)", "NAN", 1, "model 'guest': it gave a number that is not finite"),
        ("(void)message;\n    for", "return RISRAY_FAILED;\n    for", 1, "model 'guest': it failed"),
    ],
)
def test_a_faulty_model_is_named(risray, old, new, status, words):
    scene = use_external(risray, parameters={"efficiency": 0.5})
    assert words in risray.run("link", scene, "--model", compiled(risray, old, new), status=status).stderr


def test_a_library_must_be_one(risray):
    for model in ("guest=missing.so", "guest=scene.yaml", "guest", "guest=", "=x"):
        risray.run("check", use_external(risray), "--model", model, status=2)


def test_a_study_traces_again_when_the_library_changes(risray):
    risray.room["study"]["profiles"] = ["external"]
    shutil.copy(risray.libraries / "libideal_mirror.so", risray.folder / "guest.so")
    command = ["study", use_external(risray), "-o", "out", "--model", "guest=guest.so"]

    def strongest():
        return json.loads(risray.files("out")["summary.json"])["variants"][0]["ris_max_dbm"]

    risray.run(*command)
    assert "reused" in risray.run(*command).stderr
    before = strongest()
    compiled(risray, "gain = I", "gain = 0.1 * I")
    risray.run(*command)
    assert strongest() == pytest.approx(before - 20, abs=1e-3)
