# Stored with release 1.1. It never changes: later releases must read it as it is.
version: 1
frequency: 28 GHz
geometry:
  - building: [[0, 0], [6, 0], [6, 6], [0, 6], [0, 4], [4, 4], [4, 2], [0, 2]]
    height: 3
    material: concrete
transmitters:
  - {name: ap, position: [1, 1, 1.5], power: 10, antenna: {type: horn, gain: 20, look_at: first}}
receivers:
  - {name: user, position: [2, 5, 1.5]}
ris:
  - {name: first, position: [5.6, 1, 1.5], normal: [-1, 0.4, 0], size: 0.12, profile: {type: geometric, from: ap, to: second}}
  - {name: second, position: [5, 5.6, 1.5], normal: [-0.4, -1, 0], size: 0.12, profile: {type: geometric, from: first, to: user}}
propagation: {tolerance: 1 dB, floor: -100 dBm, scattering: 0.2, reflections: auto, tiles: 2}
map: {area: [[0, 4], [6, 6]], cell: 1, height: 1.5}
study: {threshold: -85 dBm, profiles: [none, geometric]}
