"""Map data in and out. GDAL's own tools write the inputs and read the results."""

import http.server
import json
import os
import shutil
import subprocess
import threading
import zipfile
from xml.etree import ElementTree

import jsonschema
import numpy as np
import pytest
import yaml

ORIGIN = {"longitude": 11, "latitude": 48}
# The length of a degree there on WGS 84, from the ellipsoid's two radii of curvature.
METRES = np.array([74_625.35, 111_190.33])


def degrees(x, y):
    return (np.array([11, 48]) + np.array([x, y]) / METRES).tolist()


def square(x, y, side):
    return [degrees(x + a * side, y + b * side) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]


def feature(ring, **tags):
    return {"type": "Feature", "properties": tags, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def write_features(risray, *features, name="town.geojson", **members):
    collection = {"type": "FeatureCollection", "features": features, **members}
    (risray.folder / name).write_text(json.dumps(collection))
    return name


def tool(risray, *arguments, **options):
    return subprocess.run(
        list(map(str, arguments)), cwd=risray.folder, check=True, capture_output=True, text=True, **options
    ).stdout


def town(file, **keys):
    return {
        "frequency": "3.5 GHz",
        "origin": ORIGIN,
        "geometry": [{"footprints": file, "material": "concrete", **keys}],
        "transmitters": [{"name": "mast", "position": [0, 10, 5]}],
        "propagation": {"reflections": 0, "diffraction": False},
    }


def passes(risray, scene, *heights):
    """Whether a level line along y = 10 is clear, at each height."""
    scene["transmitters"] = [{"position": [0, 10, z]} for z in heights]
    scene["receivers"] = [{"position": [300, 10, z]} for z in heights]
    links = risray.json("link", risray.write(scene))["links"]
    return [link["incoherent_dbm"] is not None for link in links[:: len(heights) + 1]]


def warnings_of(risray, scene):
    return risray.run("check", risray.write(scene)).stderr


def check_the_block(risray, scene):
    """Its west wall is at x = 50, and its roof at 20 m."""
    assert passes(risray, dict(scene), 19.9, 20.1) == [False, True]
    scene |= {"receivers": [{"position": [1, 10, 5]}], "propagation": {"reflections": 1, "diffraction": False}}
    echo = risray.json("link", risray.write(scene))["links"][0]["paths"][1]
    assert echo["interactions"][0]["position"] == pytest.approx([50, 10, 5], abs=0.02)


@pytest.mark.parametrize(
    ("name", "system"),
    [
        ("a.shp", "EPSG:25832"),
        ("a.gpkg", "EPSG:3857"),
        ("a.geojsonl", "EPSG:4326"),
        ("a.json", "EPSG:3035"),
        ("feet.shp", "+proj=utm +zone=32 +datum=WGS84 +units=us-ft"),
    ],
)
def test_every_format_and_system_gives_the_same_block(risray, name, system):
    source = write_features(risray, feature(square(50, 0, 20), building="yes", height=20))
    tool(risray, "ogr2ogr", "-t_srs", system, name, source)
    check_the_block(risray, town(name))


def test_a_file_in_metres_keeps_them_for_devices_that_use_them(risray):
    ring = [[650_050 + x, 5_320_000 + y] for x, y in ((0, 0), (20, 0), (20, 20), (0, 20), (0, 0))]
    file = write_features(risray, feature(ring, height=9), crs={"type": "name", "properties": {"name": "EPSG:25832"}})
    for keys in ({}, {"origin": ORIGIN}):  # the second as release 1.0 allowed it
        scene = town(file, **keys) | {"transmitters": [{"position": [650_000, 5_320_010, 5]}]}
        scene["receivers"] = [{"position": [650_000 + x, 5_320_010, 5]} for x in (49.9, 50.1)]
        del scene["origin"]
        assert [len(link["paths"]) for link in risray.json("link", risray.write(scene))["links"]] == [1, 0]


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def message(*fields):
    """Protocol Buffers, from pairs of a field's number and its bytes or its whole number."""
    return b"".join(
        varint(8 * key) + varint(value) if isinstance(value, int) else varint(8 * key + 2) + varint(len(value)) + value
        for key, value in fields
    )


def pbf(ring, tags):
    """One closed way, after OpenStreetMap's fileformat.proto and osmformat.proto."""

    def block(kind, content):
        blob = message((1, content))
        header = message((1, kind), (3, len(blob)))
        return len(header).to_bytes(4, "big") + header + blob

    def packed(numbers):
        return b"".join(map(varint, numbers))

    nodes = [
        (1, message((1, 2 * i + 2), (8, 2 * round(y * 1e7)), (9, 2 * round(x * 1e7))))
        for i, (x, y) in enumerate(ring[:4])
    ]
    strings = [b"", *(text.encode() for pair in tags.items() for text in pair)]
    way = message(
        (1, 1),
        (2, packed(range(1, len(strings), 2))),
        (3, packed(range(2, len(strings), 2))),
        (8, packed([2, 2, 2, 2, 5])),
    )
    data = message((1, message(*((1, text) for text in strings))), (2, message(*nodes)), (2, message((3, way))))
    return block(b"OSMHeader", message((4, b"OsmSchema-V0.6"))) + block(b"OSMData", data)


def test_openstreetmap_as_xml_and_as_pbf(risray):
    ring, tags = square(50, 0, 20), {"building": "yes", "building:levels": "6", "roof:height": "2"}
    nodes = "".join(f'<node id="-{i + 1}" lon="{x:.7f}" lat="{y:.7f}"/>' for i, (x, y) in enumerate(ring[:4]))
    way = "".join(f'<nd ref="-{i % 4 + 1}"/>' for i in range(5)) + "".join(
        f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()
    )
    (risray.folder / "a.osm").write_text(
        f'<?xml version="1.0"?>\n<osm version="0.6">{nodes}<way id="-9">{way}</way></osm>'
    )
    (risray.folder / "a.osm.pbf").write_bytes(pbf(ring, tags))
    for name in ("a.osm", "a.osm.pbf"):
        check_the_block(risray, town(name))


@pytest.mark.parametrize(
    ("tags", "clear"),
    [
        ({"building": "yes", "height": "65'7\""}, [False, False, True]),
        ({"building": "bridge", "min_height": 8, "height": 20}, [True, False, True]),
        ({"building": "roof", "height": 15}, [True, True, True]),
        ({"building": "parking", "location": "underground"}, [True, True, True]),
        ({"num_floors": 8, "min_floor": 2}, [True, False, False]),
        ({"height": -1, "confidence": 0.9}, [False, True, True]),
    ],
)
def test_tags_give_the_shape(risray, tags, clear):
    assert passes(risray, town(write_features(risray, feature(square(50, 0, 20), **tags))), 2, 12, 21) == clear


def test_parts_take_the_place_of_their_outline(risray):
    outline = feature(square(50, 0, 40), building="yes", height=50)
    podium = feature(square(50, 0, 40), **{"building:part": "yes", "height": 10})
    tower = feature(square(70, 20, 20), **{"building:part": "yes", "height": 50})
    assert passes(risray, town(write_features(risray, outline, podium, tower)), 5, 15) == [False, True]


def test_a_citys_own_fields_can_be_named_and_surprises_are_said(risray):
    blocks = [feature(square(50 + 30 * i, 0, 20), ROOF_FT=100, min_height=6, height=-1) for i in range(6)]
    file = write_features(risray, *blocks)
    said = warnings_of(risray, town(file))
    assert "lifts 6 of 6" in said
    assert said.count("get 10 m") == 1
    assert passes(risray, town(file, height_property="roof_ft", height_unit="ft"), 2, 30, 31) == [False, False, True]
    assert (
        "did you mean 'roof_ft'"
        in risray.run("check", risray.write(town(file, height_property="rof_ft")), status=2).stderr
    )
    file = write_features(risray, feature(square(50, 50, 20), building="yes"), feature(square(50, 0, 20), use="shed"))
    assert "left out: 1 of 2" in warnings_of(risray, town(file))
    assert passes(risray, town(file, all_buildings=True), 2) == [False]


def test_the_maps_woods_and_trees_attenuate(risray):
    tree = {
        "type": "Feature",
        "properties": {"natural": "tree"},
        "geometry": {"type": "Point", "coordinates": degrees(20, 10)},
    }
    file = write_features(
        risray, feature(square(50, 50, 9), building="yes"), feature(square(100, 0, 40), landuse="forest"), tree
    )
    ends = {"receivers": [{"position": [300, 10, 5]}]}
    assert "vegetation, 48.2 m" in risray.run("link", risray.write(town(file) | ends)).stdout  # a crown of 8.25 m
    assert "vegetation" not in risray.run("link", risray.write(town(file, trees=False) | ends)).stdout


def test_devices_take_latitude_and_longitude(risray):
    longitude, latitude = degrees(30, -40)
    (risray.folder / "points.csv").write_text(f"Latitude,Longitude,above_ground\n{latitude},{longitude},2\n")
    scene = {"frequency": "1 GHz", "transmitters": [{"position": ORIGIN | {"above_ground": 9}}]}
    scene["receivers"] = [{"position": {"latitude": latitude, "longitude": longitude, "z": 2}}, {"file": "points.csv"}]
    for link in risray.json("link", risray.write(scene))["links"]:
        assert link["receiver_position"] == pytest.approx([30, -40, 2], abs=0.01)
    assert "looks like a longitude" in warnings_of(
        risray, scene | {"receivers": [{"position": [longitude, latitude, 2]}]}
    )
    swapped = {"position": {"latitude": longitude, "longitude": latitude, "z": 2}}
    assert "swapped" in risray.run("check", risray.write(scene | {"receivers": [swapped]}), status=2).stderr
    assert "not a metre" in risray.run("check", risray.write(scene | {"crs": "EPSG:3857"}), status=2).stderr


def test_a_terrain_as_srtm_geotiff_and_ascii_grid(risray):
    rows, columns = np.mgrid[1200:-1:-1, 0:1201]  # of 3 seconds, from the south-west corner
    (rows + 2 * columns).astype(">i2").tofile(risray.folder / "N48E011.hgt")
    utm = ["-t_srs", "EPSG:32632", "-te", 685000, 5373000, 687500, 5376000, "-tr", 25, 25, "-r", "bilinear", "-et", 0]
    tool(risray, "gdalwarp", *utm, "-ot", "Float32", "N48E011.hgt", "utm.tif")
    tool(risray, "gdal_translate", "-of", "AAIGrid", "utm.tif", "utm.asc")
    for name in ("N48E011.hgt", "utm.tif", "utm.asc"):
        scene = {"frequency": "1 GHz", "geometry": [{"terrain": name, "material": "wet_ground"}]}
        scene["transmitters"] = [{"position": {"latitude": 48.5, "longitude": 11.52, "above_ground": 10}}]
        scene["receivers"] = [{"position": {"latitude": 48.503, "longitude": 11.521, "above_ground": 2}}]
        (link,) = risray.json("link", risray.write(scene))["links"]
        assert link["transmitter_position"][2] == pytest.approx(1200 * (0.5 + 2 * 0.52) + 10, abs=0.3), name
        assert link["receiver_position"][2] == pytest.approx(1200 * (0.503 + 2 * 0.521) + 2, abs=0.3), name


@pytest.mark.parametrize("system", [{"origin": ORIGIN}, {"crs": "EPSG:25832"}])
def test_results_land_within_a_decimetre(risray, system):
    def place(x, y, **height):
        return dict(zip(("longitude", "latitude"), degrees(x, y), strict=True)) | height

    tile = {"name": "<b>&", "position": place(30, 12, z=3), "look_at": "mast", "size": 0.1, "profile": "metal"}
    scene = {
        "frequency": "1 GHz",
        **system,
        "transmitters": [{"name": "mast", "position": place(7, 12, z=2), "power": -20}],
        "ris": [tile],
    }
    scene["map"] = {"area": [place(-6, -4), place(22, 30)], "cell": 0.1}
    summary = risray.json("map", risray.write(scene), "-o", "out")
    assert {f"{layer}.tif" for layer in summary["layers"]} < risray.files("out").keys()

    def centre_of(file, chosen, band=1):
        """Of the chosen pixels, in metres from the origin."""
        tool(risray, "gdalwarp", "-overwrite", "-t_srs", "EPSG:4326", "-et", 0, file, "warped.tif")
        tool(risray, "gdal_translate", "-of", "XYZ", "-b", band, "warped.tif", "pixels.xyz")
        pixels = np.loadtxt(risray.folder / "pixels.xyz")
        return (pixels[chosen(pixels[:, 2]), :2].mean(axis=0) - [11, 48]) * METRES

    assert centre_of("out/power_dbm.tif", lambda level: level > -65) == pytest.approx([7, 12], abs=0.1)
    assert centre_of("out/map.kmz", lambda red: red > 150) == pytest.approx([7, 12], abs=0.1)
    assert "Name (String) = <b>&" in tool(risray, "ogrinfo", "-al", "out/map.kmz")
    with zipfile.ZipFile(risray.folder / "out/map.kmz") as kmz:
        assert all(
            link.text in kmz.namelist() for link in ElementTree.fromstring(kmz.read("doc.kml")).findall(".//{*}href")
        )

    def read_back(name):
        return json.loads(tool(risray, "ogr2ogr", "-f", "GeoJSON", "/vsistdout/", f"out/{name}.geojson"))["features"]

    (placed,) = read_back("tiles")
    assert (np.array(placed["geometry"]["coordinates"]) - [11, 48]) * METRES == pytest.approx([30, 12], abs=0.01)
    assert placed["properties"]["bearing_deg"] == pytest.approx(270, abs=0.01)
    (covered,) = (entry for entry in read_back("coverage") if entry["properties"]["at_least_dbm"] == -70)
    outline = (np.array(covered["geometry"]["coordinates"][0][0]) - [11, 48]) * METRES
    reach = 0.299792 / (4 * np.pi) * 10 ** (50 / 20)  # Friis
    assert np.hypot(*(outline - [7, 12]).T) == pytest.approx(np.sqrt(reach**2 - 0.5**2), abs=0.1)


def test_a_scene_never_reaches_the_network(risray):
    asked = []

    class Recorder(http.server.BaseHTTPRequestHandler):
        def parse_request(self):
            asked.append(self.raw_requestline)
            return False

    with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/a"
        block = feature(square(50, 0, 20), height=9)
        linked = write_features(risray, block, name="linked.json", crs={"type": "link", "properties": {"href": url}})
        assert "no coordinate system" in warnings_of(risray, town(linked))
        (risray.folder / "a.vrt").write_text(
            '<VRTDataset rasterXSize="2" rasterYSize="2"><VRTRasterBand><SimpleSource>'
            f"<SourceFilename>/vsicurl/{url}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"
        )
        terrain = {"frequency": "1 GHz", "geometry": [{"terrain": "a.vrt", "material": "concrete"}]}
        for scene in (town(url), town(f"/vsicurl/{url}"), town(write_features(risray, block), crs=url), terrain):
            risray.run("check", risray.write(scene), status=2)
        server.shutdown()
    assert asked == []


def test_a_room_does_not_load_gdal(risray):
    def loads_it(scene):
        return "libgdal" in risray.run("check", risray.write(scene), env=os.environ | {"LD_DEBUG": "files"}).stderr

    assert not loads_it(risray.room)
    assert loads_it(risray.room | {"origin": ORIGIN})


def test_the_hill_town_follows_the_schema_and_gives_a_geotiff(risray):
    shutil.copytree(risray.root / "examples/hill-town", risray.folder, dirs_exist_ok=True)
    scene = yaml.safe_load((risray.folder / "scene.yaml").read_text())
    jsonschema.validate(scene, json.loads((risray.root / "scene/scene.schema.json").read_text()))
    scene["map"]["cell"] = 20
    scene["propagation"]["tolerance"] = 10
    summary = risray.json("map", risray.write(scene), "-o", "out")
    assert summary["reached_fraction"] == 1
    assert not any("ground" in line for line in summary["warnings"])
    corners = json.loads(tool(risray, "gdalinfo", "-json", "out/power_dbm.tif"))["wgs84Extent"]["coordinates"][0]
    assert np.mean(corners[:4], axis=0) == pytest.approx([9, 47.5], abs=1e-6)
