"""The finite tile against a 2D method of moments that shares no code with it. docs/validation.md has the figures.

The strip is a closed body a twentieth of a wavelength thick: impedance cells in front, metal elsewhere. With
u = E_x and q its outward derivative, u / 2 = u_inc + integral(u dG/dn - G q), and u = Z q / (j k eta).
Lengths are in wavelengths.
"""

import numpy as np
import pytest
from scipy import special

K, ETA, WAVELENGTH = 2 * np.pi, 376.730313668, 299_792_458 / 28e9
THICKNESS = 0.05


def segments(impedances, period, periods, per_period):
    """The end points (y + j z) of each segment, clockwise, and its impedance."""
    half = period * periods / 2
    front = np.linspace(-half, half, periods * per_period + 1)
    side = -1j * THICKNESS * np.arange(1, 3) / 3
    back = np.linspace(half, -half, periods * per_period // 2 + 1) - 1j * THICKNESS
    points = np.concatenate([front, half + side, back, -half + side[::-1], [-half]])
    cells = (np.mod((front[1:] + front[:-1]) / 2 / period, 1) * len(impedances)).astype(int)
    return points[:-1], points[1:], np.pad(impedances[cells], (0, len(points) - len(front)))


def pattern(impedances, period, periods, angles, per_period=40):
    """|F| of the paper, under a wave along the normal."""
    start, end, impedance = segments(impedances, period, periods, per_period)
    middle, width = (start + end) / 2, np.abs(end - start)
    normal, field_per_flux = 1j * (end - start) / width, impedance / (1j * K * ETA)

    # The logarithm in G is integrated exactly, and the smooth rest by the midpoint rule.
    offset = middle[:, None] - middle
    local = offset / ((end - start) / width)
    distance = np.abs(offset) + 1e-12

    def log_integral(x):
        return np.real((x + 1j * np.abs(local.imag)) * np.log(x + 1j * np.abs(local.imag))) - x

    exact_log = log_integral(local.real + width / 2) - log_integral(local.real - width / 2)
    green = -0.25j * (special.j0(K * distance) - 1j * special.y0(K * distance))
    single = (green + np.log(distance) / (2 * np.pi)) * width - exact_log / (2 * np.pi)
    slope = -0.25j * K * (special.j1(K * distance) - 1j * special.y1(K * distance))
    subtended = np.angle((local - width / 2) / (local + width / 2))
    double = (slope - 1 / (2 * np.pi * distance)) * local.imag / distance * width + subtended / (2 * np.pi)
    np.fill_diagonal(double, -0.5)

    flux = np.linalg.solve(single - double * field_per_flux, np.exp(1j * K * middle.imag))
    towards = np.conj(np.sin(angles) + 1j * np.cos(angles))[:, None]
    sources = (1j * K * np.real(towards * normal) * field_per_flux - 1) * flux * width
    return np.abs(np.sum(sources * np.exp(1j * K * np.real(towards * middle)), axis=1)) / (K * period * periods)


def test_the_method_gives_a_metal_strips_mirror_beam():
    assert pattern(np.zeros(1), 1, 10, np.zeros(1), 20)[0] == pytest.approx(2, rel=0.01)


PROFILES = {
    "lossy steps": {
        "type": "cells",
        "period": 0.018,
        "reactance": [-300, 120, 800, -90, 260],
        "resistance": [10, 25, 5, 15, 20],
    },
    "synthesized": {"type": "passive", "incidence": 0, "reflection": 70, "cells": 8},
}


@pytest.mark.parametrize("periods", [5, 20])
@pytest.mark.parametrize("name", PROFILES)
def test_beams_agree_with_the_full_wave_solution(risray, name, periods):
    tile = {"position": [0, 0, 0], "normal": [1, 0, 0], "size": f"{periods} periods", "profile": PROFILES[name]}
    ours = risray.json("pattern", risray.write({"frequency": 28e9, "ris": [tile]}))["ris"][0]
    angles, period = np.array(ours["pattern"]["angle_deg"]), ours["period_m"] / WAVELENGTH
    impedances = np.array(ours["cells"]["resistance"]) + 1j * np.array(ours["cells"]["reactance"])
    area = (periods * period) ** 2
    full = 10 * np.log10(
        (K * area * WAVELENGTH * pattern(impedances, period, periods, np.radians(angles))) ** 2 / (4 * np.pi)
    )
    model = np.array(ours["pattern"]["rcs_dbsm"], dtype=float)
    for order in (order for order in ours["harmonics"] if order["power_fraction"] > 0.1):
        lobe = np.abs(np.sin(np.radians(angles)) - order["direction"][1]) < 1 / (periods * period)
        level = model[lobe].max() - full[lobe].max()
        turn = angles[lobe][model[lobe].argmax()] - angles[lobe][full[lobe].argmax()]
        print(f"{name}, {periods} periods, order {order['order']}: {level:+.2f} dB, {turn:+.1f} degrees")
        assert abs(level) < 0.3 and abs(turn) < 1
