# yaml-language-server: $schema=../scene/scene.schema.json
# A street corner at 28 GHz. A sector on a lamp post lights the main street; the side street gets only what
# zigzags between its facades, until a tile on the opposite facade turns a beam into it.
#
#   risray link examples/street-corner.yaml --response 5
#   risray study examples/street-corner.yaml -o results/street-corner
version: 1
frequency: 28 GHz
bandwidth: 400 MHz
geometry:
  - {name: ground, polygon: [[-80, -40, 0], [60, -40, 0], [60, 90, 0], [-80, 90, 0]], material: asphalt_concrete}
  - {name: bank, building: [[-70, 10], [-6, 10], [-6, 80], [-70, 80]], height: 18, material: concrete}
  - {name: flats, building: [[6, 10], [45, 10], [45, 80], [6, 80]], height: 15, material: brick}
  - {name: arcade, building: [[-70, -30], [45, -30], [45, -10], [-70, -10]], height: 12, material: marble}
transmitters:
  - name: lamp post
    position: [-45, 8, 6]
    power: 30 dBm
    antenna: {type: sector, azimuth: -15, downtilt: 3}
receivers:
  - {name: cafe, position: [0, 45, 1.5]}
ris:
  - name: facade tile
    position: [0, -10, 3]
    normal: [0, 1, 0]
    size: [0.4, 0.4]
    profile: {type: cotangent, from: lamp post, to: cafe}
map: {area: [[-60, -15], [40, 80]], height: 1.5, cell: 0.5}
study:
  profiles: [none, metal, cotangent]
  threshold: -80 dBm
