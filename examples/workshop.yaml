# yaml-language-server: $schema=../scene/scene.schema.json
# Where a RIS earns its place. A concrete wall shuts a wide workshop off from the access point, but for one door.
# A plate or a fixed tile across from the door lights one strip of it; a tile that follows each user reaches all.
#
#   risray study examples/workshop.yaml -o results/workshop
version: 1
frequency: 28 GHz
bandwidth: 100 MHz
geometry:
  - {name: walls, wall: [[0, 0], [16, 0], [16, 10], [0, 10], [0, 0]], height: 3, material: concrete}
  - {name: partition, wall: [[6, 1.2], [6, 10]], height: 3, material: concrete}
  - {name: lintel, wall: [[6, 0], [6, 1.2]], base: 2.1, height: 0.9, material: concrete}
  - {name: floor, polygon: [[0, 0, 0], [16, 0, 0], [16, 10, 0], [0, 10, 0]], material: concrete}
transmitters:
  - {name: ap, position: [3, 1.2, 1.5], power: 15 dBm}
receivers:
  - {name: bench, position: [11, 8, 1.2]}
ris:
  - name: tile
    position: [9, 0, 1.5]
    normal: [0, 1, 0]
    size: 0.4
    profile: {type: passive, from: ap, to: bench}
map: {area: [[0, 0], [16, 10]], height: 1.2, cell: 0.4}
study:
  threshold: -80 dBm
  profiles:
    - none
    - plate
    - {name: fixed tile, type: passive}
    - {name: steerable tile, type: cotangent, track: true}
