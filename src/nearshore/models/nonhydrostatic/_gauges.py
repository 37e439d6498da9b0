"""What the instruments read."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from nearshore.errors import InputError
from nearshore.models._core.compiling import kernel
from nearshore.models._core.gauges import has_sensors, line_of_gauges, list_series, require_on_bed
from nearshore.models._core.model import State
from nearshore.models._core.runup import edge_depth, require_beach, runup
from nearshore.models.nonhydrostatic._mesh import Mesh
from nearshore.models.nonhydrostatic.recipe import FlumeRecipe
from nearshore.theory.linear import DENSITY, GRAVITY, Array


class Gauges:
    """The instruments of a recipe. A dry gauge reads the level of the bed, and no flow."""

    def __init__(self, recipe: FlumeRecipe, mesh: Mesh, wave_height: float) -> None:
        output, (corners, depths) = recipe.output, recipe.bed.profile()
        self._mesh, self._film = mesh, mesh.film
        self._x = np.array(output.gauges or mesh.x[: mesh.bed_cells])
        require_on_bed(self._x, corners[0], corners[-1])
        self._still = np.interp(self._x, mesh.x, mesh.still)
        self._heights = np.zeros_like(self._x) + output.sensor_height
        self.edge = output.runup_depth or edge_depth(wave_height, mesh.film)
        self._place = np.minimum((self._x - mesh.x[0]) / mesh.dx, mesh.x.size - 1).clip(0)
        self._face_place = self._place + 0.5
        self.series = list_series(output.variables)
        self._has_sensors = has_sensors(output.variables)
        if "runup" in self.series:
            require_beach(depths)
        if self._has_sensors and np.all(self._heights > self._still + 2 * wave_height):
            raise InputError("Every sensor is out of the water. Lower output.sensor_height.")

    def layout(self) -> xr.Dataset:
        """Return the gauges' positions, depths and heights."""
        return line_of_gauges(self._x, self._still, self._heights if self._has_sensors else None)

    def read(self, state: State, bed_stress: Callable[[Array], Array]) -> dict[str, Array | float]:
        """Read every instrument, from a state whose velocities are half a step ahead."""
        eta = _at_place(state["eta"], self._place)
        readings: dict[str, Array | float] = {"eta": eta}
        if len(self.series) == 1:
            return readings
        u, mean = _at_whole_step(state["u"], state["u_before"])
        depth = self._still + eta
        wet = depth > self._film
        if "u" in self.series:
            readings["u"] = wet * _at_place(mean, self._face_place)
        if "bed_stress" in self.series:
            readings["bed_stress"] = wet * _at_place(bed_stress(u[0]), self._face_place)
        if "runup" in self.series:
            surface, water = state["eta"], state["eta"] + self._mesh.still
            readings["runup"] = runup(surface[:, None], water[:, None], self.edge, self._film)[0]
        if self._has_sensors:
            submerged = wet & (depth > self._heights)
            level = self._heights / np.maximum(depth, self._film)
            q = _at_level(state["q"], self._place, level, False)
            readings["pressure"] = submerged * DENSITY * (GRAVITY * (depth - self._heights) + q)
            readings["velocity"] = submerged * _at_level(u, self._face_place, level, True)
        return readings


@kernel
def _at_whole_step(after: Array, before: Array) -> tuple[Array, Array]:
    """Return the velocity between two half steps, and its mean over the layers."""
    layers, faces = after.shape
    u, mean = np.empty((layers, faces)), np.zeros(faces)
    for k in range(layers):
        for i in range(faces):
            u[k, i] = 0.5 * (after[k, i] + before[k, i])
            mean[i] += u[k, i] / layers
    return u, mean


@kernel
def _at_place(values: Array, place: Array) -> Array:
    """Interpolate linearly to each ``place``, which is a fractional index."""
    result = np.empty(place.size)
    for gauge in range(place.size):
        i = min(int(place[gauge]), values.size - 2)
        result[gauge] = values[i] + (place[gauge] - i) * (values[i + 1] - values[i])
    return result


@kernel
def _at_level(field: Array, place: Array, level: Array, layer_means: bool) -> Array:
    """Interpolate linearly to each ``place`` in x, and by a cubic to its ``level`` of the depth.

    Values at the interfaces are interpolated as they are. Means over layers are summed upward
    first, and the interpolant of that sum is differentiated.
    """
    rows = field.shape[0]
    interfaces = rows + layer_means
    points = min(interfaces, 4)
    column, result = np.zeros(interfaces), np.zeros(place.size)
    for gauge in range(place.size):
        i = min(int(place[gauge]), field.shape[1] - 2)
        for j in range(rows):
            value = field[j, i] + (place[gauge] - i) * (field[j, i + 1] - field[j, i])
            column[j + layer_means] = value + layer_means * column[j]
        s = min(level[gauge], 1.0) * (interfaces - 1)
        first = min(max(int(s) - 1, 0), interfaces - points)
        for j in range(first, first + points):
            weight, slope = 1.0, 0.0
            for other in range(first, first + points):
                if other != j:
                    slope = (slope * (s - other) + weight) / (j - other)
                    weight *= (s - other) / (j - other)
            result[gauge] += column[j] * (slope if layer_means else weight)
    return result
