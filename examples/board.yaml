# A printed board that turns a wave from 0 to 70 degrees, from its cells to its copper:
#   risray design examples/board.yaml -o results/board
frequency: 28 GHz
ris:
  - name: board
    position: [0, 0, 0]
    normal: [1, 0, 0]
    size: 0.1
    profile:
      type: passive
      incidence: 0
      reflection: 70
      cells: 8
      bounds: [-5000, -20]  # capacitive, as patches are
      smallest_gap: 0.1 mm
      layers: [sheet, {permittivity: 3.55, thickness: 0.813 mm}, ground]
