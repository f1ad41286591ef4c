# yaml-language-server: $schema=../scene/scene.schema.json
# A 1-bit board of PIN diodes, from its drawing to a coverage study beside the paper's three profiles.
# Each cell is two patches with a diode between them. The tile turns a beam by 60 degrees, into a pillar's shadow.
#
#   risray design  examples/pin-board.yaml -o results/pin-board   # the cell, its states and the layout
#   risray pattern examples/pin-board.yaml -o results/pin-board   # where the power goes
#   risray study   examples/pin-board.yaml -o results/pin-board
version: 1
frequency: 28 GHz
geometry:
  - {name: floor, polygon: [[0, -9, 0], [10, -9, 0], [10, 5, 0], [0, 5, 0]], material: concrete}
  - {name: pillar, building: [[5, -4.2], [7, -4.2], [7, -2], [5, -2]], height: 4, material: concrete}
transmitters:
  - {name: ap, position: [9, 0, 1.5], power: 20 dBm}
receivers:
  - {name: desk, position: [3.75, -6.5, 1.5]}
ris:
  - name: board
    position: [0, 0, 1.5]
    normal: [1, 0, 0]
    size: 0.16   # 40 by 40 cells
    profile:
      type: elements
      cell:
        pitch: 4 mm
        board: {permittivity: 3.55, loss_tangent: 0.0027, thickness: 0.813 mm}
        copper:
          - {x: [-1.7 mm, -0.15 mm], y: [-1 mm, 1 mm]}
          - {x: [0.15 mm, 1.7 mm], y: [-1 mm, 1 mm]}
        loads:
          - {x: [-0.15 mm, 0.15 mm], y: [-0.1 mm, 0.1 mm], along: x}
      states:
        - {resistance: 4, inductance: 0.05 nH, capacitance: 25 fF}   # off
        - {resistance: 4, inductance: 0.05 nH}                       # on
      from: ap
      to: desk
map: {area: [[0, -9], [10, 5]], height: 1.5, cell: 0.1}
regions:
  - {name: shadow, area: [[2.75, -8], [4.75, -5]]}
study:
  profiles:
    - none
    - {name: PIN board, type: elements}
    - {name: PIN by column, type: elements, control: column}
    - {name: ideal 1-bit, type: elements, bits: 1}
    - cotangent
    - geometric
    - optimal
  threshold: -80 dBm
