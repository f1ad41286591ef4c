# A base station's array, a tile of 2-bit elements, and a user who walks behind a screen.
#   risray channel examples/mimo.yaml --response 33 -o results/mimo
#   risray route   examples/mimo.yaml -o results/route
#   risray design  examples/mimo.yaml -o results/states
frequency: 28 GHz
bandwidth: 400 MHz

geometry:
  - {name: room, building: [[0, 0], [10, 0], [10, 6], [0, 6]], height: 3, material: concrete}
  - {name: screen, wall: [[4, 0], [4, 4]], height: 3, material: metal}

transmitters:
  - name: base
    position: [1, 2, 2]
    power: 10
    antenna: {type: array, elements: [4, 2], element: sector, look_at: tile, ports: true}
receivers:
  - {name: walk, route: [[5, 3], [9, 3]], height: 1.2, step: 0.2, speed: 5 km/h}

ris:
  - name: tile
    position: [4.5, 6, 1.8]
    normal: [0, -1, 0]
    size: 0.2
    profile: {type: elements, bits: 2, from: base, to: [7, 3, 1.2], focus: true, codebook: [walk]}
