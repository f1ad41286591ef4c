"""Hands risray's tiles to the RCS solver of Sionna RT 2.2 or later: pip install sionna-rt.

>>> risray.sionna.add_tile(sionna_scene, risray.Scene("site.yaml").tiles[0])
>>> paths = risray.sionna.tile_paths(sionna_scene, max_depth=3)

To Sionna a tile is one scattering point, so this holds only in the tile's far field.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from risray import InputError, ModelWarning, Tile

try:
    import drjit as dr
    import mitsuba as mi
    from sionna.rt import rcs
    from sionna.rt.utils import implicit_basis_vector
except ImportError as error:
    raise ImportError("risray.sionna needs Sionna RT 2.2 or later: pip install 'sionna-rt>=2.2'") from error

__all__ = ["add_tile", "tile_paths"]

_SPEED_OF_LIGHT = 299_792_458.0  # m/s
_THICKNESS = 0.01  # m; a tile on a wall must stand out of it in single precision


def add_tile(scene: Any, tile: Tile) -> Any:
    """Adds the tile to a Sionna scene, where it is in its own. Returns its SensingTarget, which must not be turned."""
    _check_frequency(scene, tile)
    # The box is turned, not the target, so that Sionna's callables see directions in the scene's axes.
    placing = np.eye(4)
    placing[:3, :3] = tile.axes.T * [tile.size_m[1] / 2, tile.size_m[0] / 2, _THICKNESS / 2]
    placing[:3, 3] = tile.position
    box = mi.load_dict({"type": "cube", "face_normals": True, "to_world": mi.ScalarTransform4f(placing.tolist())})
    model = rcs.ScatteringModel([0, 0, 0], rcs=_unit_cross_section, cpm=_JonesMatrices(scene, tile))
    target = rcs.SensingTarget(tile.name, model, mi_mesh=box)
    scene.add(target)
    return target


def tile_paths(scene: Any, **options: Any) -> Any:
    """The Paths by way of the tiles, from Sionna's RCSSolver with these options. PathSolver finds the others."""
    for target in scene.sensing_targets.values():
        for matrices in target.scattering_model.spst.cpm_callables:
            if isinstance(matrices, _JonesMatrices):
                _check_placing(scene, target, matrices.tile)
    with _evaluated_calls():
        return rcs.RCSSolver()(scene, **options)


@contextmanager
def _evaluated_calls() -> Iterator[None]:
    """With several targets Dr.Jit would trace the callables symbolically, and a tile needs numbers."""
    level = dr.log_level()
    dr.set_log_level(dr.LogLevel.Error)  # it warns of each call that stays symbolic, inside Sionna's own loops
    try:
        with dr.scoped_set_flag(dr.JitFlag.SymbolicCalls, False):
            yield
    finally:
        dr.set_log_level(level)


def _unit_cross_section(incident: Any, _outgoing: Any, _seed: int) -> Any:
    """Sionna multiplies the matrix by the root of this, so the matrix can carry the whole response."""
    return dr.ones(mi.Float, dr.width(incident))


class _JonesMatrices:
    def __init__(self, scene: Any, tile: Tile) -> None:
        self.scene, self.tile = scene, tile

    def __call__(self, incident: Any, outgoing: Any, _seed: int) -> tuple[Any, Any]:
        _check_frequency(self.scene, self.tile)
        far_field = self.tile.far_field(_rows(incident), _rows(outgoing))
        jones = np.sqrt(4 * np.pi) * np.einsum("nai,nij,nbj->abn", _basis(outgoing), far_field, _basis(incident))
        real, imaginary = (
            mi.Matrix2f(*(mi.Float(np.float32(entry)) for entry in part.reshape(4, -1)))
            for part in (jones.real, jones.imag)
        )
        return real, imaginary


def _rows(vectors: Any) -> Any:
    return np.asarray(vectors.numpy(), dtype=float).T


def _basis(directions: Any) -> Any:
    """The two unit vectors of Sionna's Jones vectors, for each direction of travel."""
    first = _rows(implicit_basis_vector(directions))
    return np.stack([first, np.cross(_rows(directions), first)], axis=1)


def _check_frequency(scene: Any, tile: Tile) -> None:
    frequency = float(scene.frequency[0])
    if abs(frequency / tile.frequency_hz - 1) > 1e-6:
        ours, theirs = tile.frequency_hz / 1e9, frequency / 1e9
        raise InputError(f"tile '{tile.name}' is for {ours:g} GHz, and the Sionna scene has {theirs:g} GHz")


def _check_placing(scene: Any, target: Any, tile: Tile) -> None:
    if np.abs(_rows(target.orientation)).max() > 1e-6 or np.abs(_rows(target.scaling) - 1).max() > 1e-6:
        raise InputError(f"tile '{tile.name}' was turned or scaled in Sionna; do that in its risray scene")
    far = 2 * tile.size_m.max() ** 2 * tile.frequency_hz / _SPEED_OF_LIGHT
    for device in [*scene.transmitters.values(), *scene.receivers.values()]:
        if np.linalg.norm(_rows(device.position) - _rows(target.position)) < far:
            message = f"'{device.name}' is within {far:.3g} m of tile '{tile.name}', where its far field does not hold"
            warnings.warn(message, ModelWarning, stacklevel=3)
