"""Rows of roofs against a wave that is marched from screen to screen, which knows nothing of rays or edges."""

import numpy as np
import pytest

WAVELENGTH = 299_792_458 / 1.8e9


def marched_loss_db(source, tops, target):
    """Helmholtz's plane-wave propagator in the upright plane, between absorbing half-planes."""
    k, step = 2 * np.pi / WAVELENGTH, WAVELENGTH / 4
    z = (np.arange(2**15) - 2**14 + 0.5) * step
    kz = 2 * np.pi * np.fft.fftfreq(z.size, step)
    kx = np.sqrt(np.maximum(k**2 - kz**2, 0))
    not_steep = np.exp(-((kz / (0.6 * k)) ** 12))
    rim = np.exp(-((z / 400) ** 12))
    spectrum = free = not_steep * np.exp(-1j * kz * (source[1] - z[0]))
    x = source[0]
    for distance, top in tops:
        field = np.fft.ifft(spectrum * np.exp(-1j * kx * (distance - x)))
        spectrum, x = not_steep * np.fft.fft(field * rim * np.clip((z - top) / step + 0.5, 0, 1)), distance
    to_target = np.exp(1j * kz * (target[1] - z[0]) - 1j * kx * target[0])
    behind, without = np.sum(spectrum * to_target * np.exp(1j * kx * x)), np.sum(free * to_target)
    return -20 * np.log10(abs(behind / without))


def row_scene(source, tops, target):
    walls = [{"wall": [[x, -9e3], [x, 9e3]], "base": -9e3, "height": 9e3 + z, "material": "black"} for x, z in tops]
    return {
        "frequency": "1.8 GHz",
        "materials": {"black": {"permittivity": 1.02, "conductivity": 0.001}},
        "geometry": walls,
        "transmitters": [{"position": [source[0], 0, source[1]], "power": 0}],
        "receivers": [{"position": [target[0], 0, target[1]]}],
    }


@pytest.mark.parametrize("unevenness", [0.3, 2])
def test_random_rows_agree_with_the_marched_wave(risray, unevenness):
    random, misses = np.random.default_rng(1), []
    for _ in range(20):
        count = random.integers(2, 9)
        x = np.cumsum(random.uniform(30, 90, count + 1))
        tops = list(zip(x[:-1], random.normal(0, unevenness, count), strict=True))
        source, target = (0, random.uniform(-4, 6)), (x[-1], random.uniform(-8, 1))
        (link,) = risray.json("link", risray.write(row_scene(source, tops, target)))["links"]
        free_space = 20 * np.log10(WAVELENGTH / (4 * np.pi * np.hypot(target[0], target[1] - source[1])))
        misses.append(free_space - link["incoherent_dbm"] - marched_loss_db(source, tops, target))
    assert np.median(np.abs(misses)) < 0.5
    assert np.max(np.abs(misses)) < 2
