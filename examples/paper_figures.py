"""The paper's orders and patterns, from its three impedances written as functions.

python examples/paper_figures.py [picture.png]    # the picture needs matplotlib
"""

import sys

import numpy as np

import risray

FREQUENCY, ETA = 28e9, 376.730313668
K = 2 * np.pi * FREQUENCY / 299_792_458
SINE, COSINE = np.sin(np.radians(70)), np.cos(np.radians(70))
PERIOD = 2 * np.pi / (K * SINE)
SIDE = 5 * PERIOD


def psi(y: float) -> complex:
    return complex(np.exp(-2j * np.pi * y / PERIOD))


PROFILES = {
    "Z1": lambda y: ETA * (1 + psi(y)) / (1 - psi(y)),
    "Z2": lambda y: ETA * (1 + psi(y)) / (1 - COSINE * psi(y)),
    "Z3": lambda y: ETA * (1 + psi(y) / COSINE**0.5) / (1 - COSINE**0.5 * psi(y)),
}

angles = np.radians(np.linspace(-90, 90, 1801))
amplitudes, patterns = {}, {}
print("    |B-1|   |B0|    |B1|    to 70 deg   RCS there")
for name, impedance in PROFILES.items():
    solved = risray.reflection_matrix(impedance, PERIOD, FREQUENCY)
    leaving = np.abs(solved.orders) <= 1
    # The paper's F: physical optics for the incident wave and each order that propagates.
    waves = [(1, 0, -1)] + [
        (b, n * SINE, np.sqrt(1 - (n * SINE) ** 2))
        for n, b in zip(solved.orders[leaving], solved.amplitudes[leaving], strict=True)
    ]
    field = sum(b * (np.cos(angles) + w) * np.sinc(K * SIDE * (np.sin(angles) - v) / (2 * np.pi)) for b, v, w in waves)
    amplitudes[name] = np.abs(solved.amplitudes[leaving])
    patterns[name] = 10 * np.log10((K * SIDE**2 * np.abs(field)) ** 2 / (4 * np.pi) + 1e-30)
    share = 100 * solved.power_fractions[leaving][2]
    print(name, *(f" {b:.4f}" for b in amplitudes[name]), f" {share:6.2f} %   {patterns[name][1600]:.2f} dBsm")

if len(sys.argv) > 1:
    import matplotlib.pyplot as plt

    figure, (bars, curves) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
    for place, name in enumerate(PROFILES):
        bars.bar(np.arange(-1, 2) + (place - 1) / 4, amplitudes[name], 0.25, label=name)
        curves.plot(np.degrees(angles), patterns[name])
    bars.set(xlabel="order n", ylabel="|Bn|", xticks=[-1, 0, 1])
    bars.legend()
    curves.set(xlabel="angle (deg)", ylabel="cross-section (dBsm)", ylim=(-40, 0))
    figure.savefig(sys.argv[1])
