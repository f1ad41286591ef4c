# Stored with release 1.1. It never changes: later releases must read it as it is.
version: 1
frequency: 28 GHz
bandwidth: 400 MHz
geometry:
  - {name: screen, wall: [[4, 0], [4, 4]], height: 3, material: metal}
transmitters:
  - name: base
    position: [1, 2, 2]
    velocity: [0, 1, 0]
    antenna: {type: array, elements: [2, 1], element: sector, look_at: tile, ports: true}
receivers:
  - {name: walk, route: [[6, 3], [8, 3]], height: 1.2, step: 1, speed: 5 km/h}
ris:
  - name: tile
    position: [4.5, 6, 1.8]
    normal: [0, -1, 0]
    size: 0.04
    profile: {type: elements, bits: 2, from: base, to: [7, 3, 1.2], focus: true, codebook: [walk]}
propagation: {reflections: 1, diffraction: false}
