import os
import resource
import signal
import struct
import subprocess
import time

import pytest

# Open MPI leaks from modules that it has unloaded, which no suppression can name.
MPIRUN = [
    "env",
    "ASAN_OPTIONS=detect_leaks=0",
    "mpirun",
    "--oversubscribe",
    "--allow-run-as-root",
    "--bind-to",
    "none",
    "-n",
]
PLY = """ply
format ascii 1.0
element vertex 3
property float x
property float y
property float z
element face 1
property list uchar int vertex_indices
end_header
2 1 0
2 {} 0
2 1 3
3 0 1 2
"""


def test_a_killed_study_goes_on_and_ends_the_same(risray):
    risray.room["study"] = {"sweep": {"ris.tile.size": [0.1 + i / 100 for i in range(8)]}}
    risray.room["map"]["cell"] = 0.25
    risray.run("study", risray.write(), "-o", "whole")
    with subprocess.Popen([risray.program, "study", "scene.yaml", "-o", "out"], cwd=risray.folder) as study:
        while study.poll() is None and not list(risray.folder.glob("out/.variants/[0-9]*")):
            time.sleep(0.002)
        study.send_signal(signal.SIGKILL)
    assert risray.files("out") == {}
    assert "reused" in risray.run("study", "scene.yaml", "-o", "out").stderr
    assert risray.files("out") == risray.files("whole")
    assert not list(risray.folder.glob("out/.risray-*"))


def test_a_variant_is_not_reused_when_a_mesh_or_a_table_has_changed(risray):
    risray.room["geometry"].append({"mesh": "a.ply", "material": "metal"})
    risray.room["study"]["profiles"] = ["none", {"type": "elements", "states": "a.csv"}]
    mesh, table = risray.folder / "a.ply", risray.folder / "a.csv"
    mesh.write_text(PLY.format(2))
    table.write_text("state,magnitude_db,phase_deg\n0,0,0\n1,0,180\n")

    def reused():
        return [
            line for line in risray.run("study", risray.write(), "-o", "out").stderr.splitlines() if "reused" in line
        ]

    assert reused() == []
    risray.room["study"]["threshold"] = -90
    assert reused() == ["reused 2 finished variants"]
    table.write_text("state,magnitude_db,phase_deg\n0,0,0\n1,0,170\n")
    assert reused() == ["reused 1 finished variant"]
    mesh.write_text(PLY.format(3))
    assert reused() == []
    damaged = next(risray.folder.glob("out/.variants/*"))
    damaged.write_bytes(damaged.read_bytes()[:-9])
    assert reused() == ["reused 1 finished variant"]


@pytest.mark.parametrize("changed", ["a.obj", "a.bin"])
def test_a_variant_is_not_reused_when_only_a_material_or_a_side_file_has_changed(risray, changed):
    mesh = {"primitives": [{"attributes": {"POSITION": 0}}]}
    gltf = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [mesh],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "a.bin", "byteLength": 36}],
    }
    risray.write(gltf, "a.gltf")
    risray.room["geometry"] += [{"mesh": "a.obj", "thickness": 0.01}, {"mesh": "a.gltf", "material": "metal"}]
    versions = {
        "a.obj": [f"v 2 -9 -1\nv 2 9 -1\nv 2 0 20\nusemtl {name}\nf 1 2 3\n".encode() for name in ("glass", "metal")],
        "a.bin": [struct.pack("<9f", 9, 0, 0, 9, 1, 0, 9, 0, top) for top in (1, 2)],
    }
    for name, (first, _) in versions.items():
        (risray.folder / name).write_bytes(first)
    risray.run("study", risray.write(), "-o", "out")
    assert "reused 2" in risray.run("study", "scene.yaml", "-o", "out").stderr
    (risray.folder / changed).write_bytes(versions[changed][1])
    assert "reused" not in risray.run("study", "scene.yaml", "-o", "out").stderr


def test_a_failed_write_says_why_and_harms_nothing(risray):
    risray.run("study", risray.write(), "-o", "out")
    before = risray.files("out")
    risray.room["study"]["threshold"] = -90

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    result = risray.run("study", risray.write(), "-o", "out", status=1, preexec_fn=limit_file_size)
    assert "cannot write 'out/" in result.stderr and "File too large" in result.stderr
    assert risray.files("out") == before
    assert "cannot write" in risray.run("study", "scene.yaml", "-o", "scene.yaml/out", status=1).stderr


@pytest.mark.parametrize(("command", "reflections"), [("map", "auto"), ("study", 1), ("place", 1)])
def test_ranks_give_the_bits_of_one_process(risray, command, reflections):
    if not os.path.exists(risray.program + "-mpi"):
        pytest.skip("built without MPI")
    risray.room["propagation"]["reflections"] = reflections
    risray.room["placement"].update(step=2, targets=2)
    if command != "map":
        risray.room["map"]["cell"] = 0.25
    alone = risray.run(command, risray.write(), "-o", "out")
    expected = risray.files("out")
    for ranks in ("2", "3"):
        (risray.folder / "out").rename(risray.folder / ranks)
        assert risray.run(command, "scene.yaml", "-o", "out", launcher=[*MPIRUN, ranks]).stdout == alone.stdout
        assert risray.files("out") == expected


def test_one_ranks_failure_ends_the_job_with_its_message(risray):
    if not os.path.exists(risray.program + "-mpi"):
        pytest.skip("built without MPI")
    first = [*MPIRUN, "1", risray.program, "map", risray.write(), "-o", "out", ":", "-n", "1"]
    result = risray.run("map", "gone.yaml", "-o", "out", launcher=first, status=2)
    assert "rank 1: cannot read 'gone.yaml'" in result.stderr
    assert risray.files("out") == {}
