# yaml-language-server: $schema=../scene/scene.schema.json
# An office floor at 5.5 GHz. Light walls let waves through, the concrete core does not, and two access points
# on one channel interfere. The budgets show each wall's loss; the maps show who serves where, and how well.
#
#   risray link examples/office.yaml
#   risray map examples/office.yaml -o results/office --plot sinr_db --plot best_server
version: 1
frequency: 5.5 GHz
bandwidth: 80 MHz
materials:
  partition: {like: plasterboard, thickness: 25 mm}
x-partition: &partition {height: 3, material: partition}
geometry:
  - {name: floor, polygon: [[0, 0, 0], [30, 0, 0], [30, 16, 0], [0, 16, 0]], material: concrete}
  - {name: ceiling, polygon: [[0, 0, 3], [30, 0, 3], [30, 16, 3], [0, 16, 3]], material: concrete}
  - {name: facade, wall: [[0, 0], [30, 0], [30, 16], [0, 16], [0, 0]], height: 3, material: brick, thickness: 0.24}
  # Where two objects share a plane, the later one counts.
  - {name: windows, wall: [[1, 0], [29, 0]], base: 0.9, height: 1.6, material: glass, thickness: 8 mm}
  - {name: core, building: [[12, 7], [18, 7], [18, 12], [12, 12]], height: 3, material: concrete}
  - {<<: *partition, name: south offices, wall: [[0, 5], [30, 5]]}
  - {<<: *partition, name: office 1, wall: [[7.5, 0], [7.5, 5]]}
  - {<<: *partition, name: office 2, wall: [[15, 0], [15, 5]]}
  - {<<: *partition, name: office 3, wall: [[22.5, 0], [22.5, 5]]}
  - {name: meeting room, wall: [[22, 16], [22, 10], [30, 10]], height: 3, material: glass, thickness: 12 mm}
transmitters:
  - {name: west, position: [5, 9, 2.8], power: 17 dBm, antenna: dipole}
  - {name: east, position: [25, 7.5, 2.8], power: 17 dBm, antenna: dipole}
receivers:
  - {name: desk, position: [12, 2, 1]}
  - {name: meeting, position: [27, 14, 1]}
map: {area: [[0, 0], [30, 16]], height: 1, cell: 0.2}
