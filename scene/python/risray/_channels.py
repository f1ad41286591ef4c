"""Channels as arrays, and power along routes."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from risray._results import Floats

Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False, kw_only=True)
class Port:
    """One of a device's ports, with its number there."""

    device: str
    number: int
    position: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class ElementGrid:
    """One tile's elements: from `first` on, row after row. `states` has the reflection of each state.

    A printed tile has a grid for each `load` of its cell. `coupling[other, i + rows - 1, j + columns - 1]` is S from
    the load `other` of any cell to this load of the cell that lies i rows and j columns further on.
    """

    name: str
    first: int
    rows: int
    columns: int
    states: Complexes
    load: int = 0
    coupling: Complexes | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class ElementChannels:
    """The exact paths between all ports are `D + G @ np.diag(gamma[element]) @ H`, for any reflections `gamma`.

    Rows of D and G are receiving ports, and columns of D and H are sending ones. An element has one column of G unless
    several ports at each end see it from different sides. `remainder` is the gain of the paths that are not exact, and
    `error` is how far the sum is off a link's field, as a share of it. Both are for the scene's own `gamma`.

    Printed tiles are coupled. Then `(I - diag(gamma) S)^-1 diag(gamma)` acts on the terms of each `layer` in place of
    `diag(gamma)`, and `matrix` does that.
    """

    D: Complexes = field(repr=False)
    G: Complexes = field(repr=False)
    H: Complexes = field(repr=False)
    element: NDArray[np.int32] = field(repr=False)
    gamma: Complexes = field(repr=False)
    positions: Floats = field(repr=False)
    remainder: Floats = field(repr=False)
    tiles: list[ElementGrid]
    error: float
    layer: NDArray[np.int32] | None = field(default=None, repr=False)

    def coupling_matrix(self) -> Complexes:
        """S between all elements, as a dense matrix. It is zero for those without a printed cell."""
        matrix = np.zeros((self.gamma.size, self.gamma.size), complex)
        for grid in self.tiles:
            if grid.coupling is None:
                continue
            count = grid.rows * grid.columns
            row, column = np.divmod(np.arange(count), grid.columns)
            lags = row[:, None] - row + grid.rows - 1, column[:, None] - column + grid.columns - 1
            for other, kernel in enumerate(grid.coupling):
                start = grid.first + (other - grid.load) * count
                matrix[grid.first : grid.first + count, start : start + count] = kernel[lags]
        return matrix

    def matrix(self, gamma: Complexes | None = None) -> Complexes:
        """The channel by receiving and sending port, with these reflections or else the scene's own."""
        reflections = self.gamma if gamma is None else np.ravel(gamma)
        if reflections.shape != self.gamma.shape:
            raise ValueError(f"give one reflection for each of the {self.gamma.size} elements")
        sent = reflections[self.element, None] * self.H
        if self.layer is not None:
            has_coupling = np.concatenate([np.full(g.rows * g.columns, g.coupling is not None) for g in self.tiles])
            terms = has_coupling[self.element]
            places = self.element[terms], self.layer[terms]
            waves = np.zeros((self.gamma.size, self.layer.max() + 1, self.H.shape[1]), complex)
            waves[places] = sent[terms]
            system = np.eye(self.gamma.size) - reflections[:, None] * self.coupling_matrix()
            sent[terms] = np.linalg.solve(system, waves.reshape(self.gamma.size, -1)).reshape(waves.shape)[places]
        return np.asarray(self.D + self.G @ sent)


@dataclass(frozen=True, eq=False, kw_only=True)
class Channel:
    """Arrays by receiver, its port, transmitter and its port, as in Sionna without `synthetic_array`.

    After those come the path and one time step in `a`, the path in `tau` (s) and `doppler` (Hz), and one time step and
    the frequency in `response`. Gains do not have the transmit power. A path that is not there has 0 and -1 s.
    """

    a: NDArray[np.complex64] = field(repr=False)
    tau: NDArray[np.float32] = field(repr=False)
    doppler: NDArray[np.float32] = field(repr=False)
    receiving_ports: list[Port] = field(repr=False)
    sending_ports: list[Port] = field(repr=False)
    frequencies: Floats | None = field(default=None, repr=False)
    response: NDArray[np.complex64] | None = field(default=None, repr=False)
    elements: ElementChannels | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Route:
    """The powers added along one route, from one transmitter. `error_db` is the largest of the three."""

    route: str
    transmitter: str
    distance_m: Floats = field(repr=False)
    no_tiles_dbm: Floats = field(repr=False)
    fixed_dbm: Floats = field(repr=False)
    tracking_dbm: Floats = field(repr=False)
    error_db: Floats = field(repr=False)
