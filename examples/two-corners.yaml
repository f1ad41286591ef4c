# Two tiles carry a link round the two corners of a U-shaped corridor. Aiming one at the other is all that it takes.
#   risray link examples/two-corners.yaml
#   risray map  examples/two-corners.yaml -o results/two-corners
frequency: 28 GHz

geometry:
  - name: corridor
    building: [[0, 0], [12, 0], [12, 10], [0, 10], [0, 8], [10, 8], [10, 2], [0, 2]]
    height: 3
    material: concrete

transmitters:
  - {name: ap, position: [1, 1, 1.5], power: 10, antenna: {type: horn, gain: 20, look_at: first}}
receivers:
  - {name: user, position: [2, 9, 1.5]}

ris:
  - name: first
    position: [11.6, 1, 1.5]
    normal: [-1, 0.4, 0]
    size: 0.3
    profile: {type: passive, from: ap, to: second}
  - name: second
    position: [11, 9.6, 1.5]
    normal: [-0.4, -1, 0]
    size: 0.3
    profile: {type: passive, from: first, to: user}

map: {area: [[0, 0], [12, 10]], cell: 0.2, height: 1.5}
