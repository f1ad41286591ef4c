# yaml-language-server: $schema=../scene/scene.schema.json
# The paper's three profiles at 28 GHz, each steering 0 to 70 degrees with a tile of 5 x 5 periods.
# On one scale, the cotangent profile shows its parasitic beams and the geometric one its loss.
#
#   risray pattern examples/paper.yaml -o results/paper
version: 1
frequency: 28 GHz
ris:
  - &tile
    name: Z1 cotangent
    position: [0, 0, 0]
    normal: [1, 0, 0]
    size: [5 periods, 5 periods]
    profile: {type: cotangent, incidence: 0, reflection: 70}
  - <<: *tile
    name: Z2 geometric
    position: [0, 1, 0]
    profile: {type: geometric, incidence: 0, reflection: 70}
  - <<: *tile
    name: Z3 optimal
    position: [0, 2, 0]
    profile: {type: optimal, incidence: 0, reflection: 70}
