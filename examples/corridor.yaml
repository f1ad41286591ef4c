# yaml-language-server: $schema=../scene/scene.schema.json
# An L-shaped corridor at 28 GHz. The access point cannot see around the corner, and only echoes get there.
# A tile on the end wall fills the dead zone, and the study compares its profiles with plain metal, flat and turned.
#
#   risray study examples/corridor.yaml -o results/corridor
#   risray place examples/corridor.yaml -o results/placed
version: 1
frequency: 28 GHz
bandwidth: 100 MHz
geometry:
  - name: walls
    wall: [[0, 0], [18, 0], [18, 14], [15, 14], [15, 3], [0, 3], [0, 0]]
    height: 3
    material: concrete
  - name: floor
    polygon: [[0, 0, 0], [18, 0, 0], [18, 14, 0], [15, 14, 0], [15, 3, 0], [0, 3, 0]]
    material: concrete
  - name: ceiling
    polygon: [[0, 0, 3], [18, 0, 3], [18, 14, 3], [15, 14, 3], [15, 3, 3], [0, 3, 3]]
    material: ceiling_board
    thickness: 15 mm
transmitters:
  - {name: ap, position: [1, 1.5, 1.5], power: 20 dBm}
receivers:
  - {name: lobby, position: [9, 1, 1.5]}
  - {name: office door, position: [15.4, 9.5, 1.5]}
ris:
  - name: panel
    position: [18, 1, 1.5]
    normal: [-1, 0, 0]
    size: [0.3, 0.3]
    profile: {type: optimal, from: ap, to: office door}
map:
  polygon: [[0, 0], [18, 0], [18, 14], [15, 14], [15, 3], [0, 3]]
  height: 1.5
  cell: 0.125
regions:
  - {name: side corridor, area: [[15, 3], [18, 14]]}
  - {name: reception, area: [[0, 0], [6, 3]], keep_out: true}
placement: {size: [0.3, 0.3], profile: optimal, walls: [walls], region: side corridor}
study:
  profiles: [none, metal, plate, cotangent, geometric, optimal, passive]
  threshold: -85 dBm
