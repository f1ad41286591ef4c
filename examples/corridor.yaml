# An L-shaped corridor at 28 GHz. The access point cannot see around the corner, and little of its power
# survives the reflections. A tile on the end wall fills the dead zone, and the study compares its profiles.
#
#   risray study examples/corridor.yaml -o results/corridor
version: 1
frequency: 28 GHz
geometry:
  - name: walls
    wall: [[0, 0], [20, 0], [20, 18], [17.5, 18], [17.5, 2.5], [0, 2.5], [0, 0]]
    height: 3
    material: concrete
  - name: floor
    polygon: [[0, 0, 0], [20, 0, 0], [20, 18, 0], [17.5, 18, 0], [17.5, 2.5, 0], [0, 2.5, 0]]
    material: concrete
  - name: ceiling
    polygon: [[0, 0, 3], [20, 0, 3], [20, 18, 3], [17.5, 18, 3], [17.5, 2.5, 3], [0, 2.5, 3]]
    material: ceiling_board
    thickness: 15 mm
transmitters:
  - {name: ap, position: [1, 1.25, 1.8], power: 20 dBm}
receivers:
  - {name: lobby, position: [10, 1.25, 1.5]}
  - {name: far end, position: [18.6, 16, 1.5]}
ris:
  - name: panel
    position: [19.8, 0.6, 1.5]
    normal: [-1, 0.3, 0]
    size: [0.3, 0.3]
    profile: {type: optimal, from: ap, to: far end}
propagation: {reflections: 3, transmissions: 0, diffraction: false}
map: {area: [[0, 0], [20, 18]], height: 1.5, cell: 0.1}
study: {profiles: [none, metal, cotangent, geometric, optimal], threshold: -85 dBm}
