"""Solves the copper that `risray design` drew with NGSolve's finite elements, and sets the orders' powers side by side.

    pip install ngsolve ezdxf pyyaml
    risray design examples/board.yaml -o results/board
    python3 tests/bench/full_wave_copper.py results/board 28e9

It takes the shapes from the period's drawing, and the layers from design.yaml. The design must be the folder's first,
for a TE wave at normal incidence. Lengths are in millimetres.
"""

import argparse
import json
import math
from pathlib import Path

import ezdxf
import ngsolve as fem
import yaml
from netgen import occ

AIR = 2.0  # between the stack and the planes where the orders are taken
ABSORBER = 6.0
STRETCH = 1 - 4j  # of z in the absorber


def read_shapes(drawing):
    """By layer: the corners (x, y) of each shape in the tile's frame, where the drawing's X is -y and its Y is x."""
    shapes = {}
    for polyline in ezdxf.readfile(drawing).modelspace().query("POLYLINE"):
        corners = [(point.y, -point.x) for point in polyline.points()]
        shapes.setdefault(polyline.dxf.layer, []).append((min(corners), max(corners)))
    return shapes


def build_mesh(layers, shapes, edge_size):
    """Half a period along x, since electric walls through the patches' middles and gaps leave the wave as it is."""
    half_pitch, period = shapes["OUTLINE"][0][1]

    def slab(low, high, name):
        return occ.Box((0, 0, low), (half_pitch, period, high)).mat(name)

    def rectangle(z, low, high):
        corner = occ.Axes((0, low[1], z), occ.Z, occ.X)
        return occ.WorkPlane(corner).Rectangle(high[0], high[1] - low[1]).Face()

    solids = [slab(AIR, AIR + ABSORBER, "absorber"), slab(0, AIR, "air")]
    permittivities, copper, z, sheet = {}, [], 0.0, 0
    for layer in layers:
        if "reactance" in layer:
            sheet += 1
            copper += [rectangle(z, *shape) for shape in shapes[f"SHEET{sheet}"]]
        elif layer != "ground":
            name, thickness = f"layer{len(solids)}", float(layer["thickness"].removesuffix(" mm"))
            permittivities[name] = layer["permittivity"] * (1 - 1j * layer["loss_tangent"])
            solids.append(slab(z - thickness, z, name))
            z -= thickness
    if layers[-1] != "ground":
        solids += [slab(z - AIR, z, "air"), slab(z - AIR - ABSORBER, z - AIR, "absorber")]
    for face in copper:
        face.name = "metal"
        for edge in face.edges:
            if 1e-6 < edge.center.x < half_pitch - 1e-6:
                edge.maxh = edge_size
    cell = occ.Glue(solids + copper)
    floor = cell.bounding_box[0].z
    for face in cell.faces:
        x, _, height = face.center.x, face.center.y, face.center.z
        if min(x, half_pitch - x) < 1e-6 or abs(height - floor) < 1e-4 or abs(height - AIR - ABSORBER) < 1e-6:
            face.name = "metal"
        elif abs(height - AIR) < 1e-6:
            face.name = "front"
        elif abs(height - z + AIR) < 1e-6 and abs(face.mass - half_pitch * period) < 1e-6:
            face.name = "back"
    shift = occ.gp_Trsf.Translation((0, period, 0))
    cell.faces[occ.Y < 1e-6].Identify(cell.faces[period - 1e-6 < occ.Y], "periodic", trafo=shift)
    return fem.Mesh(occ.OCCGeometry(cell).GenerateMesh(maxh=1.0, grading=0.6)), permittivities


def maxwell_form(space, permittivities, wavenumber, symmetric):
    field, test = space.TnT()
    stretch = space.mesh.MaterialCF({"absorber": STRETCH}, default=1)
    tensor = fem.CF((stretch, 0, 0, 0, stretch, 0, 0, 0, 1 / stretch), dims=(3, 3))
    permittivity = space.mesh.MaterialCF(permittivities, default=1)
    form = fem.BilinearForm(space, symmetric=symmetric)
    form += (fem.Inv(tensor) * fem.curl(field) * fem.curl(test)) * fem.dx
    form += -(wavenumber**2) * permittivity * (tensor * field * test) * fem.dx
    return form


def solve(mesh, permittivities, wavenumber, degree):
    """A sheet of current in the plane `front` sends a wave of unit amplitude each way."""
    space = fem.Periodic(fem.HCurl(mesh, order=degree, type1=True, complex=True, dirichlet="metal"))
    form = maxwell_form(space, permittivities, wavenumber, symmetric=True)
    drive = fem.LinearForm(2j * wavenumber * space.TestFunction().Trace()[0] * fem.ds("front"))
    solution = fem.GridFunction(space)
    with fem.TaskManager():
        inverse = form.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
        solution.vec.data = inverse * drive.Assemble().vec
    return solution, space.ndof


def power_fraction(solution, plane, order, period, wavenumber):
    mesh, rate = solution.space.mesh, 2 * math.pi * order / period
    region = mesh.Boundaries(plane)
    amplitude = fem.Integrate(solution[0] * fem.exp(1j * rate * fem.y), region, order=8) / fem.Integrate(1, region)
    if plane == "front" and order == 0:
        amplitude -= 1
    return abs(amplitude) ** 2 * math.sqrt(1 - (rate / wavenumber) ** 2)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("frequency", type=float, help="Hz")
    parser.add_argument("--edge", type=float, default=0.04, help="the mesh's size at the copper's edges")
    parser.add_argument("--degree", type=int, default=3)
    options = parser.parse_args()
    design = json.loads((options.folder / "design.json").read_text())["ris"][0]
    layers = next(yaml.safe_load_all((options.folder / "design.yaml").read_text()))["profile"]["layers"]
    shapes = read_shapes(options.folder / f"{design['name']}-period.dxf")
    wavenumber = 2 * math.pi * options.frequency / 299_792_458e3
    solution, unknowns = solve(*build_mesh(layers, shapes, options.edge), wavenumber, options.degree)
    print(f"{unknowns} unknowns\nside   order  risray  NGSolve")
    for plane, key in (("front", "orders"), ("back", "transmitted_orders")):
        for entry in design["copper"][key]:
            theirs = power_fraction(solution, plane, entry["order"], shapes["OUTLINE"][0][1][1], wavenumber)
            print(f"{plane:5}  {entry['order']:5}  {100 * entry['power_fraction']:6.2f}  {100 * theirs:7.2f}")


if __name__ == "__main__":
    main()
