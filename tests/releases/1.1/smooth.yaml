# Stored with release 1.1. It never changes: later releases must read it as it is.
frequency: 28 GHz
ris:
  - name: smooth
    position: [0, 0, 0]
    normal: [1, 0, 0]
    size: 4 periods
    profile: {type: impedance, period: 15 mm, reactance: [-100, -160, -300, -440, -500, -440, -300, -160], resistance: 5}
