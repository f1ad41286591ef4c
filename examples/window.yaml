# Outdoor to indoor at 28 GHz. The window's coating keeps the waves out; a printed stack takes the place of part of it,
# and refracts them to a desk.
#   risray link  examples/window.yaml
#   risray study examples/window.yaml -o results/window
frequency: 28 GHz
bandwidth: 400 MHz

materials:
  coated glass: {permittivity: 6.3, conductivity: 12, thickness: 6 mm}  # takes about 45 dB

geometry:
  - {name: office, building: [[0, 0], [8, 0], [8, 6], [0, 6]], height: 3, material: concrete}
  - {name: window, polygon: [[0, 1, 0.8], [0, 5, 0.8], [0, 5, 2.4], [0, 1, 2.4]], material: coated glass}

transmitters:
  - {name: mast, position: [-80, 1.5, 1.5], power: 20, antenna: {type: horn, gain: 20, look_at: pane}}
receivers:
  - {name: desk, position: [4, 5.5, 1.5]}

ris:
  - name: pane
    position: [0, 1.5, 1.5]
    normal: [-1, 0, 0]
    size: 0.3
    profile:
      type: passive
      from: mast
      to: desk
      cells: 5
      layers: [sheet, &board {permittivity: 3.55, loss_tangent: 0.0027, thickness: 0.813 mm}, sheet, *board, sheet]

map: {area: [[0, 0], [8, 6]], cell: 0.1, height: 1.5}
study:
  threshold: -80
  profiles:
    - none
    - {name: clear pane, type: layers, layers: [{permittivity: 6.3, thickness: 2.1 mm}]}
    - passive
