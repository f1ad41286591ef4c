# yaml-language-server: $schema=../scene/scene.schema.json
# A warehouse of 30 m by 20 m at 28 GHz. Two access points light the gangway and the outer aisles. The three inner
# aisles, between metal racks that are rough with goods, fade with depth. Where should three tiles go?
#
#   risray place examples/warehouse.yaml -o results/warehouse
#   risray study results/warehouse/placed.yaml -o results/warehouse-study
version: 1
frequency: 28 GHz
bandwidth: 200 MHz
materials:
  racking: {like: metal, scattering: 0.5}
x-rack: &rack {height: 5, material: racking}
geometry:
  - {name: walls, wall: [[0, 0], [30, 0], [30, 20], [0, 20], [0, 0]], height: 6, material: concrete}
  - {name: floor, polygon: [[0, 0, 0], [30, 0, 0], [30, 20, 0], [0, 20, 0]], material: concrete}
  - {name: roof, polygon: [[0, 0, 6], [30, 0, 6], [30, 20, 6], [0, 20, 6]], material: ceiling_board, thickness: 20 mm}
  - {<<: *rack, name: rack A, building: [[5, 3], [30, 3], [30, 4.5], [5, 4.5]]}
  - {<<: *rack, name: rack B, building: [[5, 7], [30, 7], [30, 8.5], [5, 8.5]]}
  - {<<: *rack, name: rack C, building: [[5, 11.5], [30, 11.5], [30, 13], [5, 13]]}
  - {<<: *rack, name: rack D, building: [[5, 15.5], [30, 15.5], [30, 17], [5, 17]]}
transmitters:
  - {name: dock, position: [4, 1, 2], power: 15 dBm}
  - {name: office, position: [4, 19, 2], power: 15 dBm}
map: {area: [[0, 0], [30, 20]], height: 1.5, cell: 0.5}
placement: {tiles: 3, size: 0.5, profile: cotangent}
study:
  profiles: [none, plate, cotangent]
  threshold: -75 dBm
