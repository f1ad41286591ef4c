# Stored with release 1.0. It never changes: later releases must read it as it is.
frequency: 3.5e9
ris:
  - {name: made, position: [0, 0, 0], normal: [1, 0, 0], size: 2 periods, profile: {type: passive, incidence: 0, reflection: 60, cells: 3, resistance: 2}}
