"""Solves one period of two loaded cells with NGSolve, and sets the orders' powers beside those of a large tile.

    pip install ngsolve ezdxf pyyaml
    python3 tests/bench/full_wave_cell.py

The wave lies in the yz plane, and the loads lie along its field. Walls through the cells' middles and borders then
leave it as it is: electric ones in TE, and magnetic ones in TM. Lengths are in millimetres.
"""

import argparse
import cmath
import json
import math
import subprocess
import tempfile
from pathlib import Path

import ngsolve as fem
import peers
from full_wave_copper import ABSORBER, AIR, maxwell_form
from netgen import occ

FREQUENCY = 28e9
WAVENUMBER = 2 * math.pi * FREQUENCY / 299_792_458e3
PITCH, THICKNESS, PERMITTIVITY, LOSS_TANGENT = 5.35, 0.813, 3.55, 0.0027
PERIOD = 2 * PITCH
# Along the load, and across it.
PATCHES = [([-2.2, -0.15], [-1.5, 1.5]), ([0.15, 2.2], [-1.5, 1.5])]
LOAD = ([-0.15, 0.15], [-0.1, 0.1])
STATES = [{"resistance": 1, "capacitance": 27e-15}, {"resistance": 1, "inductance": 0.6e-9}]
INCIDENCES_DEG = {"te": 25, "tm": 20}


def in_the_tile(rectangle, polarization):
    return rectangle if polarization == "te" else rectangle[::-1]


def build_mesh(polarization, edge_size):
    def face(rectangle, cell, name):
        xs, ys = in_the_tile(rectangle, polarization)
        low = max(xs[0], 0)
        corner = occ.Axes((low, (cell + 0.5) * PITCH + ys[0], 0), occ.Z, occ.X)
        shape = occ.WorkPlane(corner).Rectangle(xs[1] - low, ys[1] - ys[0]).Face()
        shape.name = name
        for edge in shape.edges:
            if edge.center.x > 1e-6:
                edge.maxh = edge_size / (1 if name == "metal" else 2)
        return shape

    heights = {"board": (-THICKNESS, 0), "air": (0, AIR), "absorber": (AIR, AIR + ABSORBER)}
    solids = [occ.Box((0, 0, low), (PITCH / 2, PERIOD, high)).mat(name) for name, (low, high) in heights.items()]
    patches = [patch for patch in PATCHES if in_the_tile(patch, polarization)[0][1] > 0]
    faces = [face(patch, cell, "metal") for patch in patches for cell in (0, 1)]
    shape = occ.Glue(solids + faces + [face(LOAD, cell, f"load{cell}") for cell in (0, 1)])
    for each in shape.faces:
        x, z = each.center.x, each.center.z
        is_a_wall = polarization == "te" and min(x, PITCH / 2 - x) < 1e-6
        if is_a_wall or min(z + THICKNESS, AIR + ABSORBER - z) < 1e-6:
            each.name = "metal"
        elif abs(z - AIR) < 1e-6:
            each.name = "front"
    shift = occ.gp_Trsf.Translation((0, PERIOD, 0))
    shape.faces[occ.Y < 1e-6].Identify(shape.faces[PERIOD - 1e-6 < occ.Y], "periodic", trafo=shift)
    return fem.Mesh(occ.OCCGeometry(shape).GenerateMesh(maxh=1.0, grading=0.6))


def impedance(state):
    omega = 2 * math.pi * FREQUENCY
    capacitive = 1 / (omega * state["capacitance"]) if "capacitance" in state else 0
    return complex(state["resistance"], omega * state.get("inductance", 0) - capacitive)


def full_wave(polarization, edge_size, degree):
    """The unknowns, and the powers of the mirror order and the other one. A load is a sheet that conducts one way."""
    axis, sine = int(polarization == "tm"), math.sin(math.radians(INCIDENCES_DEG[polarization]))

    def admittance(own_sine):
        return math.sqrt(1 - own_sine**2) ** (-1 if axis else 1)

    mesh = build_mesh(polarization, edge_size)
    plain = fem.HCurl(mesh, order=degree, type1=True, complex=True, dirichlet="metal")
    space = fem.Periodic(plain, phase=[cmath.exp(-1j * WAVENUMBER * sine * PERIOD)])
    field, test = (each.Trace()[axis] for each in space.TnT())
    form = maxwell_form(space, {"board": PERMITTIVITY * (1 - 1j * LOSS_TANGENT)}, WAVENUMBER, symmetric=False)
    squares = (LOAD[0][1] - LOAD[0][0]) / (LOAD[1][1] - LOAD[1][0])
    for cell, state in enumerate(STATES):
        form += 1j * WAVENUMBER * 376.73 * squares / impedance(state) * field * test * fem.ds(f"load{cell}")
    wave = fem.exp(-1j * WAVENUMBER * sine * fem.y)
    drive = fem.LinearForm(2j * WAVENUMBER * admittance(sine) * wave * test * fem.ds("front", bonus_intorder=2))
    solution = fem.GridFunction(space)
    with fem.TaskManager():
        solution.vec.data = form.Assemble().mat.Inverse(space.FreeDofs(), inverse="umfpack") * drive.Assemble().vec

    def power(order):
        own, front = sine + order * 2 * math.pi / (WAVENUMBER * PERIOD), mesh.Boundaries("front")
        total = fem.Integrate(solution[axis] * fem.exp(1j * WAVENUMBER * own * fem.y), front, order=8)
        return abs(total / fem.Integrate(1, front) - (order == 0)) ** 2 * admittance(own) / admittance(sine)

    return space.ndof, power(0), power(-1)


def ours(polarization):
    def drawn(rectangle):
        xs, ys = in_the_tile(rectangle, polarization)
        return {"x": [f"{x} mm" for x in xs], "y": [f"{y} mm" for y in ys]}

    cell = {
        "pitch": f"{PITCH} mm",
        "board": {"permittivity": PERMITTIVITY, "loss_tangent": LOSS_TANGENT, "thickness": f"{THICKNESS} mm"},
        "copper": [drawn(patch) for patch in PATCHES],
        "loads": [drawn(LOAD) | {"along": "x" if polarization == "te" else "y"}],
    }
    profile = {"type": "elements", "cell": cell, "states": STATES, "layout": [[0, 1] * 64] * 128}
    tile = {"position": [0, 0, 0], "normal": [1, 0, 0], "size": f"{128 * PITCH} mm", "profile": profile}
    with tempfile.TemporaryDirectory() as scratch:
        scene = peers.write_scene(Path(scratch) / "scene.yaml", frequency=FREQUENCY, ris=[tile])
        wave = ["--incidence", str(INCIDENCES_DEG[polarization]), "--polarization", polarization]
        result = subprocess.run([peers.RISRAY, "pattern", scene, "--json", *wave], capture_output=True, check=True)
    balance = json.loads(result.stdout)["ris"][0]["balance"]
    return balance["mirror"], balance["beam"]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--edge", type=float, default=0.1, help="the mesh's size at the copper's edges")
    parser.add_argument("--degree", type=int, default=3)
    options = parser.parse_args()
    for polarization, incidence in INCIDENCES_DEG.items():
        unknowns, *theirs = full_wave(polarization, options.edge, options.degree)
        for name, (mirror, beam) in (("risray", ours(polarization)), (f"NGSolve, {unknowns} unknowns", theirs)):
            print(f"{polarization} at {incidence} deg: mirror {mirror:.2%}, beam {beam:.2%} ({name})", flush=True)


if __name__ == "__main__":
    main()
