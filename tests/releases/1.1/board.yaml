# Stored with release 1.1. It never changes: later releases must read it as it is.
frequency: 28 GHz
ris:
  - name: board
    position: [0, 0, 0]
    normal: [1, 0, 0]
    size: 2 periods
    profile:
      type: passive
      incidence: 0
      reflection: 70
      cells: 4
      bounds: [-5000, -20]
      smallest_gap: 0.15 mm
      layers: [sheet, {permittivity: 3.55, thickness: 0.813 mm}, ground]
