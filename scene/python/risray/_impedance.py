"""Any Z(y): as a profile's samples, and as the paper's reflection matrix."""

import cmath
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from risray import _native
from risray._records import ModelWarning, record
from risray._results import Floats

Impedance = Callable[[float], complex] | ArrayLike

SAMPLE_COUNTS = (64, 128, 256, 512, 1024, 2048, 4096)
DOUBTFUL_CONVERGENCE = 0.02


@dataclass(frozen=True, eq=False, kw_only=True)
class ReflectionMatrix:
    """`gamma[i, j]` is the amplitude reflected into `orders[i]` by a unit TE wave in `orders[j]`.

    `power_fractions` are for a wave in order 0, and `convergence` is their largest change from half the truncation.
    `condition` is that of I + ZY. `exact_terms` says whether Z had a Fourier series, or was sampled as in the paper.
    """

    gamma: NDArray[np.complex128] = field(repr=False)
    orders: NDArray[np.int64] = field(repr=False)
    power_fractions: Floats = field(repr=False)
    condition: float
    convergence: float
    exact_terms: bool

    @property
    def amplitudes(self) -> NDArray[np.complex128]:
        """The paper's B_n: of each order, under a wave in order 0."""
        return self.gamma[:, len(self.orders) // 2]


def reflection_matrix(
    impedance: Impedance, period: float, frequency: float, *, incidence: float = 0, truncation: int = 30
) -> ReflectionMatrix:
    """The paper's (I + ZY)^-1 (ZY - I), for a TE wave in the profile's plane, with the orders up to `truncation`.

    `impedance` is in ohms: a function of y in metres, or M samples at y = i period / M. `period` is in metres,
    `frequency` in hertz and `incidence` in degrees. A system that is ill-conditioned or diverges raises InputError.
    """
    if not frequency > 0:
        raise _native.InputError("the frequency must be positive")
    given = impedance if callable(impedance) else samples_of(impedance).tolist()
    found = _native.reflection_matrix(given, period, frequency, np.radians(incidence), truncation)
    if found["convergence"] > DOUBTFUL_CONVERGENCE:
        message = f"the powers have settled only to {found['convergence']:.2f}; raise the truncation"
        warnings.warn(message, ModelWarning, stacklevel=2)
    return record(ReflectionMatrix, found | {"orders": np.arange(-truncation, truncation + 1)})


def samples_of(values: Any) -> NDArray[np.complex128]:
    try:
        samples = np.asarray(values, dtype=complex)
    except (TypeError, ValueError):
        samples = np.empty(0, dtype=complex)
    if samples.ndim != 1 or not 1 <= samples.size <= SAMPLE_COUNTS[-1] or not np.isfinite(samples).all():
        raise _native.InputError(f"the impedance must be a function, or 1 to {SAMPLE_COUNTS[-1]} finite numbers")
    return samples


def sampled(impedance: Callable[[float], complex], period: float) -> NDArray[np.complex128]:
    """Enough samples that the upper half of their harmonics is rounding noise, or nearly so."""
    for count in SAMPLE_COUNTS:
        try:
            values = [complex(impedance(period * i / count)) for i in range(count)]
        except ZeroDivisionError:
            break
        if not all(map(cmath.isfinite, values)):
            break
        terms = np.abs(np.fft.fft(values))
        if terms[count // 4 : -count // 4].max() <= (1e-5 if count == SAMPLE_COUNTS[-1] else 1e-14) * terms.max():
            return np.array(values)
    raise _native.InputError(
        "this Z(y) has a pole or a step, so no smooth curve follows it; use 'type: cells', or risray.reflection_matrix"
    )


def with_samples(profile: Mapping[str, Any]) -> dict[str, Any]:
    """A profile whose key `impedance` has become `resistance` and `reactance`."""
    rest = dict(profile)
    impedance, period = rest.pop("impedance"), rest.get("period")
    if "reactance" in rest or "resistance" in rest:
        raise _native.InputError("give 'impedance', or else 'reactance' and 'resistance'")
    if not callable(impedance):
        samples = samples_of(impedance)
    elif isinstance(period, Real) and float(period) > 0:
        samples = sampled(impedance, float(period))
    else:
        raise _native.InputError("a function needs the 'period' as a number of metres")
    return rest | {"resistance": samples.real, "reactance": samples.imag}
