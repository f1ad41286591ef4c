# yaml-language-server: $schema=../scene/scene.schema.json
# What each kind of hardware delivers: a metal plate, 1-bit and 2-bit prototypes, the paper's three profiles, and
# cells that risray optimizes. One tile turns a beam by 70 degrees, past a pillar and into its shadow.
#
#   risray study examples/hardware.yaml -o results/hardware
#   risray design examples/hardware.yaml
version: 1
frequency: 28 GHz
geometry:
  - {name: floor, polygon: [[0, -9, 0], [10, -9, 0], [10, 5, 0], [0, 5, 0]], material: concrete}
  - {name: pillar, building: [[4.5, -4.2], [6.5, -4.2], [6.5, -2], [4.5, -2]], height: 4, material: concrete}
transmitters:
  - {name: ap, position: [9, 0, 1.5], power: 20 dBm}
receivers:
  - {name: desk, position: [2.39, -6.58, 1.5]}
ris:
  - name: panel
    position: [0, 0, 1.5]
    normal: [1, 0, 0]
    size: [0.15, 0.15]
    profile: {type: passive, incidence: 0, reflection: 70, cells: 8, resistance: 2}
map: {area: [[0, -9], [10, 5]], height: 1.5, cell: 0.1}
regions:
  - {name: shadow, area: [[1.5, -8.5], [3.5, -5.5]]}
study:
  profiles:
    - none
    - metal
    - {name: 1-bit, type: elements, bits: 1}
    - {name: 2-bit, type: elements, bits: 2}
    - cotangent
    - geometric
    - optimal
    - passive
  threshold: -80 dBm
