# Stored with release 1.1. It never changes: later releases must read it as it is.
version: 1
frequency: 3.5 GHz
origin: {longitude: 9.0, latitude: 47.5}
materials:
  field: {soil: {moisture: 20 %, sand: 40 %, clay: 20 %}}
geometry:
  - {terrain: heights.asc, material: field, tolerance: 0.5}
  - {footprints: town.geojson, material: brick, thickness: 0.2, level_height: 3.2, tree_height: 12}
  - {vegetation: [[-10, -60], [30, -60], [30, -35], [-10, -35]], height: 14}
transmitters:
  - name: mast
    position: {latitude: 47.50005, longitude: 8.9988, above_ground: 18}
    power: 15 dBm
    antenna: {type: sector, bearing: 90, downtilt: 3}
receivers:
  - {name: farm, position: {x: 95, y: 3, above_ground: 2}}
propagation:
  reflections: 1
  transmissions: 2
  diffractions: 2
  reflected_diffraction: false
  air: {temperature: 20, humidity: 60 %}
  rain: 10
  clutter: 5 dB/km
  foliage: {attenuation: 0.4, most: 30}
map: {area: [[-100, -60], [100, 60]], cell: 20, above_ground: 1.5}
