"""The faces and the edges of a vault's masonry, as polygons and lines in three dimensions."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.mechanics.vaults.shell import Shell

# From the crown to the springing, in steps that are even along a round arch.
_OUT = np.sin(np.linspace(0.0, np.pi / 2, 13))
_WHOLE = np.concatenate([-_OUT[:0:-1], _OUT])
_LUNES = 24


def _ring(grid: Floats) -> Floats:
    """The outline of each strip between one row of a grid and the next."""
    rings = np.concatenate([grid[..., :-1, :, :], grid[..., 1:, ::-1, :]], axis=-2)
    return rings.reshape(-1, *rings.shape[-2:])


def _chain(lines: Floats) -> Floats:
    return np.stack([lines[..., :-1, :], lines[..., 1:, :]], axis=-2).reshape(-1, 2, 3)


@dataclass(frozen=True, eq=False)
class Surfaces:
    shell: Shell

    @lazy
    def _cells(self) -> Floats:
        """Grids on the unit plan. Rows follow the arch, and the surface is flat along each."""
        shell = self.shell
        if shell.form == "dome":
            eye = shell.eye / shell.reach[0]
            radii = eye + (1 - eye) * _OUT[[0, 2, 4, 6, 8, 10, 12], None]
            angles = (np.arange(_LUNES)[:, None, None] + np.arange(2)) * 2 * np.pi / _LUNES
            return np.stack([radii * np.cos(angles), radii * np.sin(angles)], axis=-1)
        across = _WHOLE[:, None]
        shares = np.linspace(0.0, 1.0, 5 if shell.doming else 2)
        if shell.form == "barrel":
            return np.stack(np.broadcast_arrays(across, 2 * shares - 1), axis=-1)[None]
        if shell.form == "cloister":
            cell = np.stack(np.broadcast_arrays(across, np.abs(across) * (2 * shares - 1)), axis=-1)
            return np.array([cell, cell[..., ::-1]])
        along = np.abs(across) + (1 - np.abs(across)) * shares
        cell = np.stack(np.broadcast_arrays(across, along), axis=-1)
        return np.array([cell, -cell, cell[..., ::-1], -cell[..., ::-1]])

    def _on_face(self, unit_plan: Floats, side: float) -> Floats:
        """Points of the intrados (-1), or of the extrados and the top of the backing (1)."""
        shell = self.shell
        across, along = shell.reach
        if shell.form != "cross":
            across = float(shell.profile.face(side)[:, 0].max())
        if shell.form in ("cloister", "dome"):
            along = float(shell.along.face(side)[:, 0].max())
        plan = unit_plan.reshape(-1, 2) * (across, along)
        heights = shell.height(plan, side)
        if side > 0:
            heights = np.maximum(heights, shell.backing)
        return np.column_stack([plan, heights]).reshape(*unit_plan.shape[:-1], 3)

    @lazy
    def extrados(self) -> Floats:
        return _ring(self._on_face(self._cells, 1.0))

    @lazy
    def intrados(self) -> Floats:
        return _ring(self._on_face(self._cells, -1.0))

    @lazy
    def _arches(self) -> Floats:
        """The lines of the unit plan along which the masonry is cut off or creased."""
        form = self.shell.form
        ones = np.ones(len(_WHOLE))
        if form == "dome":
            angles = np.linspace(0.0, 2 * np.pi, _LUNES + 1)
            circle = np.column_stack([np.cos(angles), np.sin(angles)])
            eye = self.shell.eye / self.shell.reach[0]
            return np.array([circle, circle * eye] if eye else [circle])
        lines = [(_WHOLE, ones), (_WHOLE, -ones), (ones, _WHOLE), (-ones, _WHOLE)]
        if form != "barrel":
            lines += [(_WHOLE, _WHOLE), (_WHOLE, -_WHOLE)]
        return np.array(lines).swapaxes(1, 2)

    @lazy
    def _borders(self) -> tuple[Floats, Floats]:
        return self._on_face(self._arches, -1.0), self._on_face(self._arches, 1.0)

    @property
    def cut_faces(self) -> Floats:
        """The faces between intrados and extrados, round the edge of the plan."""
        under, over = self._borders
        return np.concatenate([under, over[:, ::-1]], axis=1)[:4]

    @property
    def edges(self) -> Floats:
        under, over = self._borders
        uprights = np.stack([under[:2, [0, -1]], over[:2, [0, -1]]], axis=2).reshape(-1, 2, 3)
        lines = [_chain(under), _chain(over)]
        return np.concatenate(lines if self.shell.form == "dome" else [*lines, uprights])

    @property
    def floor(self) -> Floats:
        """The outline of a cross vault's bay, at the springing."""
        if self.shell.form != "cross":
            return np.empty((0, 2, 3))
        corners = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0), (-1, -1, 0)])
        return _chain(corners * np.append(self.shell.reach, 0.0))

    @property
    def ribs(self) -> Floats:
        """The soffits of the ribs."""
        shell = self.shell
        if not shell.rib:
            return np.empty((0, 2, 3))
        lines = self._borders[0][[0, 1, 2, 3, 4, 5] if shell.wall_rib else [0, 1, 4, 5]]
        ahead = np.gradient(lines, axis=1)
        level = np.hypot(ahead[..., 0], ahead[..., 1])
        down = np.dstack([ahead[..., :2] * (ahead[..., 2] / level)[..., None], -level])
        return _chain(lines + shell.rib * down / np.linalg.norm(down, axis=2, keepdims=True))
