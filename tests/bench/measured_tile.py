"""Sets links beside a 1-bit tile that was measured in a chamber. docs/validation.md has the results and the credit.

python3 tests/bench/measured_tile.py FOLDER    # a clone of RUB-DCS/RIS-S21-Measurement-Dataset

The tile turns on a stage between two horns. At each angle, the data set's authors searched for its best states.
"""

import math
import sys
import tempfile
from pathlib import Path

import numpy as np
import peers
import scipy.io

# From the data sheets that the data set cites, at 5.375 GHz.
HORN_DBI = 16.8
AMPLIFIER_DB = 16.8
# The mirror levels with every diode off and on, against the metal plate's, and the published phase between them.
STATES = [{"magnitude_db": -1.1, "phase_deg": 180}, {"magnitude_db": -11.7, "phase_deg": 0}]
# The figure, which of its plots, and each horn's angle and distance.
RUNS = [
    ("MaxLogStaticNonSpecular", 1, (0, 3), (45, 3)),
    ("MaxLogStaticNonSpecular", 3, (0, 7), (45, 3)),
    ("MaxLogStaticSpecular", 1, (-45, 3), (45, 3)),
]
WIDEST_DEG = 85  # so that both horns are in front
SHARP_TURN = 1.2  # the sum of the two sines


def best_levels(folder, name, plot):
    """Pairs of the stage's angle and S21 in dB."""
    file = folder / "figures/rotatingStage/FIG" / f"{name}.fig"
    figure = scipy.io.loadmat(file, squeeze_me=True, struct_as_record=False)["hgS_070000"]
    axes = [child for child in figure.children if child.type == "axes"][plot]
    line = next(child for child in axes.children if getattr(child.properties, "DisplayName", "") == "SEmax")
    return zip(line.properties.XData, line.properties.YData, strict=True)


def predicted(scratch, *horns):
    devices = [
        {
            "name": name,
            "position": [distance * math.cos(math.radians(angle)), distance * math.sin(math.radians(angle)), 0],
            "antenna": {"type": "horn", "gain": HORN_DBI, "look_at": "tile"},
        }
        for name, (angle, distance) in zip("ab", horns, strict=True)
    ]
    profile = {"type": "elements", "states": STATES, "grid": [16, 16], "from": "a", "to": "b", "focus": True}
    scene = peers.write_scene(
        scratch / "scene.yaml",
        frequency="5.375 GHz",
        transmitters=[devices[0] | {"power": 0}],
        receivers=[devices[1]],
        ris=[{"name": "tile", "position": [0, 0, 0], "normal": [1, 0, 0], "size": [0.4, 0.32], "profile": profile}],
    )
    return peers.links_of(scene)[0]["ris_dbm"] + AMPLIFIER_DB


def main():
    errors = {"mild": [], "sharp": []}
    with tempfile.TemporaryDirectory() as scratch:
        for name, plot, *horns in RUNS:
            for stage, level in best_levels(Path(sys.argv[1]), name, plot):
                turned = [(angle - float(stage), distance) for angle, distance in horns]
                if max(abs(angle) for angle, _ in turned) > WIDEST_DEG:
                    continue
                turn = abs(sum(math.sin(math.radians(angle)) for angle, _ in turned))
                errors["sharp" if turn > SHARP_TURN else "mild"].append(predicted(Path(scratch), *turned) - level)
    for kind, own in errors.items():
        rms = np.sqrt(np.mean(np.square(own)))
        print(f"{kind} turns, {len(own)} points: mean {np.mean(own):+.1f} dB, RMS {rms:.1f} dB")


if __name__ == "__main__":
    main()
