# Stored with release 1.1. It never changes: later releases must read it as it is.
version: 1
frequency: 28 GHz
bandwidth: 100 MHz
materials:
  board: {permittivity: 2.73, conductivity: 0.195}
adjustments:
  board: {loss: 1.5}
geometry:
  - plan: office.dxf
    height: 3
    thickest_wall: 0.3
    layers:
      OUTER: concrete
      "GLAZ*": [{material: concrete, height: 0.9}, {material: glass, thickness: 6 mm, base: 0.9}]
      "*": none
  - {name: screen, mesh: screen.obj, material: board, solid: true}
transmitters:
  - {name: ap, position: [1, 1, 1.5], power: 0, antenna: {type: file, file: antenna.csv, boresight: x, azimuth: 40}}
receivers:
  - {file: desks.csv, height: 1.4}
repeaters:
  - name: relay
    position: [3.6, 3.2, 2.4]
    donor_position: [2.4, 3.2, 2.4]
    donor: {type: horn, gain: 12, look_at: ap}
    service: {type: sector, azimuth: -50}
    gain: 45 dB
    max_output: 0 dBm
    noise_figure: 5 dB
ris:
  - {name: mirror, position: [3, 4, 1.5], normal: [0, -1, 0], size: 0.1, profile: {type: plate, from: ap, to: near}}
  - name: pane
    position: [6, 2, 1.5]
    normal: [-1, 0, 0]
    size: 0.1
    profile:
      type: layers
      period: 14 mm
      layers: [{reactance: [-150, -260, -900]}, {permittivity: 3.55, loss_tangent: 0.003, thickness: 0.8 mm}]
propagation: {reflections: 1, transmissions: 2, diffractions: 0}
map: {area: [[0, 0], [6, 4]], height: 1.4, cell: 0.5, count: outdoors}
study:
  threshold: -68 dBm
  range: false
  floors: [1.4, {name: gallery, height: 2.2, polygon: [[3, 0], [6, 0], [6, 4], [3, 4]]}]
  variants:
    - {name: bare, remove: [relay, mirror, pane]}
    - {name: second ap, remove: [relay], add: {transmitters: {name: other, position: [5, 3, 2.5], power: 0}}}
placement: {access_points: 1, power: 0 dBm, antenna: dipole, step: 2, heights: [2.5]}
