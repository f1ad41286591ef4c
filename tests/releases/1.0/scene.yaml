# Stored with release 1.0. It never changes: later releases must read it as it is.
version: 1
frequency: 28 GHz
bandwidth: 200 MHz
noise_figure: 6 dB
materials:
  board: {permittivity: 2.73, conductivity: 0.195, thickness: 25 mm}
  render: {like: concrete}
geometry:
  - {name: walls, wall: [[0, 0], [6, 0], [6, 4], [0, 4], [0, 0]], height: 3, material: render}
  - {name: screen, wall: [[3, 0], [3, 2.6]], height: 3, material: board}
  - {name: floor, polygon: [[0, 0, 0], [6, 0, 0], [6, 4, 0], [0, 4, 0]], material: concrete}
  - {name: cupboard, building: [[0.2, 3], [0.8, 3], [0.8, 3.8], [0.2, 3.8]], height: 2, material: metal}
transmitters:
  - {name: ap, position: [1, 1, 1.5], power: 1 mW, antenna: {type: sector, azimuth: 50, downtilt: 3}}
receivers:
  - {name: desk, position: [5.5, 1, 1.4], noise_figure: 9, antenna: {type: dipole, polarization: both}}
ris:
  - name: tile
    position: [3, 4, 1.5]
    normal: [0, -1, 0]
    size: [10 cm, 8 wavelengths]
    profile: {type: geometric, from: ap, to: desk}
  - name: made
    position: [6, 3, 1.5]
    look_at: [0, 3, 1.5]
    size: 0.05
    profile: {type: elements, states: [{phase_deg: 0}, {magnitude_db: -1, phase_deg: 170}], layout: [[0, 1], [1, 0]]}
propagation: {reflections: 1, transmissions: 1, diffraction: true, reflected_diffraction: false}
map: {area: [[0, 0], [6, 4]], height: 1.4, cell: 0.5, samples: 2, combine: incoherent}
regions:
  - {name: shadow, area: [[3, 0], [6, 2.5]]}
study:
  threshold: -70 dBm
  profiles: [none, {name: plate, type: metal}]
  variants: [{name: louder, set: {transmitters.ap.power: 3 dBm}}]
placement: {size: 0.1, profile: geometric, walls: [walls], step: 2, targets: 2, region: shadow, threshold: -72}
