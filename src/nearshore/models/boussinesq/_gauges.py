"""What is sampled in time: gauges between the cells, and the edge of the water."""

import numpy as np

from nearshore.errors import InputError
from nearshore.models.base import Series
from nearshore.models.boussinesq._equations import MEAN_CURVE
from nearshore.models.boussinesq._fields import Field
from nearshore.models.boussinesq._mesh import Mesh
from nearshore.models.boussinesq._solver import Solver
from nearshore.models.boussinesq.recipe import BasinRecipe
from nearshore.theory.linear import DENSITY, GRAVITY, Array
from nearshore.theory.wavemaker_source import REFERENCE_LEVEL

_LABELS = {
    "eta": ("m", "surface elevation"),
    "u": ("m s-1", "depth-averaged velocity along x"),
    "v": ("m s-1", "depth-averaged velocity along y"),
    "pressure": ("Pa", "pressure above the atmosphere at the sensor"),
    "velocity": ("m s-1", "velocity along x at the sensor"),
    "bed_stress": ("m2 s-2", "bed stress along x over the density"),
    "runup": ("m", "elevation of the water's edge"),
}


def describe(recipe: BasinRecipe) -> dict[str, Series]:
    """Describe the series that a recipe asks for."""
    wide = recipe.grid.width is not None
    at_gauges, at_shore = (("gauge",), ("y",)) if wide else (("x",), ())
    return {
        name: Series(at_shore if name == "runup" else at_gauges, *_LABELS[name])
        for name in dict.fromkeys(("eta", *recipe.output.variables))
    }


def positions(recipe: BasinRecipe, mesh: Mesh) -> tuple[Array, Array]:
    """Return the x and y of each gauge (m), or refuse one that is off the bed."""
    if "runup" in recipe.output.variables and mesh.depth[mesh.inside].min(axis=0).max() >= 0:
        raise InputError(
            "Runup needs dry land all along the shore. End the bed at a depth below 0."
        )
    listed, width = recipe.output.gauges, recipe.grid.width
    if listed is None:
        x = mesh.x[mesh.inside]
        return x, np.full(x.size, mesh.y[mesh.y.size // 2])
    x, y = np.transpose(listed) if width else (np.array(listed), np.zeros(len(listed)))
    ranges = {"x": recipe.bed.gridded().x.values[[0, -1]], "y": mesh.y[0] + np.r_[0, width or 0]}
    for (name, (low, high)), values in zip(ranges.items(), (x, y), strict=True):
        margin = 1e-6 * (high - low)
        if (off := values[(values < low - margin) | (values > high + margin)]).size:
            raise InputError(
                f"The gauge at {name} = {off[0]:g} m is off the bed, which runs from {low:g} to "
                f"{high:g} m. Move it."
            )
    return x, y


class Stencil:
    """Interpolation to points: cubic in open water, and linear where the bed may dry."""

    def __init__(self, mesh: Mesh, x: Array, y: Array, swash: float, face: str = "") -> None:
        row = np.interp(x, mesh.x, np.arange(mesh.x.size)) - (face == "x") / 2
        column = (y - mesh.y[0]) / mesh.dy - (face == "y") / 2
        steps = np.arange(-1, 3)
        rows = np.clip(np.floor(row).astype(int)[:, None] + steps, 0, mesh.x.size - 1)
        columns = (np.floor(column).astype(int)[:, None] + steps) % mesh.y.size
        self._cells = rows[:, :, None], columns[:, None, :]
        cubic = mesh.depth[self._cells].min(axis=(1, 2)) > swash
        across, along = _weights(row % 1, cubic), _weights(column % 1, cubic)
        if mesh.y.size == 1:
            self._cells, along = (self._cells[0], 0), np.ones((x.size, 1))
        self._weights = across[:, :, None] * along[:, None, :]

    def __call__(self, table: Field) -> Array:
        """Interpolate a table by (x, y)."""
        return np.einsum("gij,gij->g", table[self._cells], self._weights)


def _weights(s: Array, cubic: np.ndarray) -> Array:
    curved = [-s * (s - 1) * (s - 2), 3 * (s**2 - 1) * (s - 2), -3 * s * (s + 1) * (s - 2)]
    straight = [0 * s, 1 - s, s, 0 * s]
    return np.where(cubic, np.array([*curved, s * (s**2 - 1)]) / 6, straight).T


class Gauges:
    """Reads a solver's present state."""

    def __init__(self, recipe: BasinRecipe, solver: Solver, height: float) -> None:
        self._solver, self._names = solver, list(describe(recipe))
        self._sensor = recipe.output.sensor_height
        self._edge = recipe.output.runup_depth or float(solver.basin.constants.waterline)
        mesh = solver.mesh
        x, y = positions(recipe, mesh)
        self._stencils = {face: Stencil(mesh, x, y, height, face) for face in ("", "x", "y")}
        # No trough lays the bed bare seaward of this row.
        self._first_row = max(int(np.argmax(mesh.depth.min(axis=1) < 3 * height)), 1)
        self.needs_history = "pressure" in self._names

    def read(self, sinking_rate: Array) -> dict[str, Array]:
        """Return each series now. ``sinking_rate`` is the rate of change of `sinking`."""
        b, found = self._solver.basin, {}
        for name in self._names:
            if name == "eta":
                found[name] = self._at(b.cells.eta)
            elif name in ("u", "v"):
                axis, face = (b.x, "x") if name == "u" else (b.y, "y")
                found[name] = self._at(axis.velocity, face) + self._at(axis.excess, face)
            elif name == "bed_stress":
                u, v = self._at(b.x.velocity, "x"), self._at(b.y.velocity, "y")
                found[name] = b.constants.friction * np.hypot(u, v) * u
            elif name == "velocity":
                found[name] = self._velocity()
            elif name == "pressure":
                found[name] = self._pressure(sinking_rate)
            else:
                found[name] = self._runup()
        return found

    def sinking(self) -> Array:
        """Return S and B at the gauges: water at σ above the bed sinks at the speed S + σ B."""
        cells = self._solver.basin.cells
        return np.array([self._at(cells.climb), self._at(cells.divergence)])

    def _at(self, field: Field, face: str = "") -> Array:
        return self._stencils[face](self._solver.table(field))

    def _velocity(self) -> Array:
        """Follow the parabola that has the right value at the reference level, and mean."""
        b = self._solver.basin
        total = self._at(b.cells.total)
        level = self._sensor / np.maximum(total, b.constants.film)
        shape = ((1 + REFERENCE_LEVEL) ** 2 - level**2) / (2 * MEAN_CURVE)
        velocity = self._at(b.x.velocity, "x") + shape * self._at(b.x.excess, "x")
        return np.where(total > self._sensor, velocity, 0)

    def _pressure(self, sinking_rate: Array) -> Array:
        """Add to the hydrostatic pressure that of the local vertical acceleration."""
        b = self._solver.basin
        above = np.maximum(self._at(b.cells.total) - self._sensor, 0)
        sinking = sinking_rate[0] + sinking_rate[1] * (self._sensor + above / 2)
        return DENSITY * above * (GRAVITY - self._at(b.x.weight, "x") * sinking)

    def _runup(self) -> Array:
        """Return η where the depth first falls to the edge's, going shoreward along each line."""
        cells, first = self._solver.basin.cells, self._first_row - 1
        total, eta = (self._solver.table(field)[first:] for field in (cells.total, cells.eta))
        shallow = total[1:] < self._edge
        shallow[-1] = True
        wet, line = shallow.argmax(axis=0), np.arange(total.shape[1])
        before, after = total[wet, line], total[wet + 1, line]
        share = np.clip((before - self._edge) / np.maximum(before - after, 1e-12), 0, 1)
        # A dry cell's η is its bed, so take the water as level beyond the last wet one.
        beyond = np.where(
            after > self._solver.basin.constants.film, eta[wet + 1, line], eta[wet, line]
        )
        edge = eta[wet, line] + share * (beyond - eta[wet, line])
        return edge if line.size > 1 else edge[0]
