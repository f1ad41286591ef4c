# yaml-language-server: $schema=../../scene/scene.schema.json
# An invented town in a valley, from an OpenStreetMap file and a grid of heights to a calibrated GeoTIFF.
# The drive test is simulated; make_data.py makes all three files.
#
#   risray check examples/hill-town/scene.yaml -o results/town/plan
#   risray calibrate examples/hill-town/scene.yaml --measurements examples/hill-town/drive-test.csv -o results/town
#   risray map results/town/calibrated.yaml -o results/town/map
version: 1
frequency: 3.5 GHz
origin: {longitude: 9.0, latitude: 47.5}
geometry:
  - {terrain: heights.asc, crs: "EPSG:4326", material: medium_dry_ground}
  - {footprints: town.osm, material: brick}
transmitters:
  - name: mast
    position: {latitude: 47.50005, longitude: 8.99665, above_ground: 22}
    power: 15 dBm  # in one subcarrier, as a phone reports it
    antenna: {type: sector, bearing: 90, downtilt: 3}
receivers:
  - {name: farm, position: {latitude: 47.4988, longitude: 9.0034, above_ground: 3}}
propagation: {scattering: 0.3}
map: {area: [[-300, -220], [300, 220]], cell: 2, above_ground: 1.5}
