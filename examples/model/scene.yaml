# yaml-language-server: $schema=../../scene/scene.schema.json
# The model in ideal_mirror.c beside risray's own. With risray installed, in this folder:
#
#   cc -O2 -shared -fPIC -I ~/.local/include ideal_mirror.c -o libmirror.so -lm
#   risray link scene.yaml --model mirror=libmirror.so
#   risray study scene.yaml --model mirror=libmirror.so -o results
version: 1
frequency: 28 GHz
geometry:
  - {name: screen, wall: [[2, 3], [30, 3]], height: 4, material: concrete}
transmitters:
  - {name: ap, position: [20, 0, 1.5]}
receivers:
  - {name: desk, position: [6, 14, 1.5]}
ris:
  - name: panel
    position: [0, 0, 1.5]
    normal: [1, 0, 0]
    size: 0.1
    profile: {type: external, model: mirror, from: ap, to: desk, parameters: {efficiency: 0.9}}
map: {area: [[0, 4], [14, 20]], cell: 0.2}
study:
  profiles: [none, external, cotangent, optimal]
  threshold: -95 dBm
