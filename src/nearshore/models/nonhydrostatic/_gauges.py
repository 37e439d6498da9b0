"""What the instruments read."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from nearshore.errors import InputError
from nearshore.models.base import Series, State
from nearshore.models.nonhydrostatic._kernel import kernel
from nearshore.models.nonhydrostatic._mesh import Mesh
from nearshore.models.nonhydrostatic.recipe import FlumeRecipe
from nearshore.theory.linear import DENSITY, GRAVITY, Array

_SERIES = {
    "eta": Series(("x",), "m", "surface elevation above still water"),
    "u": Series(("x",), "m s-1", "depth-averaged velocity"),
    "pressure": Series(("x",), "Pa", "pressure above the atmosphere at the sensor"),
    "velocity": Series(("x",), "m s-1", "horizontal velocity at the sensor"),
    "bed_stress": Series(("x",), "m2 s-2", "bed stress over density"),
    "runup": Series((), "m", "elevation of the water's edge above still water"),
}


class Gauges:
    """The instruments of a recipe. A dry gauge reads the level of the bed, and no flow."""

    def __init__(self, recipe: FlumeRecipe, mesh: Mesh, wave_height: float) -> None:
        output, (corners, depths) = recipe.output, recipe.bed.profile()
        self._mesh, self._film = mesh, mesh.film
        self._x = np.array(output.gauges or mesh.x[: mesh.bed_cells])
        outside = self._x[(self._x < corners[0] - 1e-6) | (self._x > corners[-1] + 1e-6)]
        if outside.size:
            raise InputError(
                f"The gauge at x = {outside[0]:g} m is off the bed, which runs from "
                f"{corners[0]:g} to {corners[-1]:g} m. Move it, or lengthen the bed."
            )
        self._still = np.interp(self._x, mesh.x, mesh.still)
        self._heights = np.zeros_like(self._x) + output.sensor_height
        self._edge = output.runup_depth or max(wave_height / 60, 2 * mesh.film)
        self._place = np.minimum((self._x - mesh.x[0]) / mesh.dx, mesh.x.size - 1).clip(0)
        self._face_place = self._place + 0.5
        self.series: dict[str, Series] = {n: _SERIES[n] for n in ("eta", *output.variables)}
        self._has_sensors = not self.series.keys().isdisjoint({"pressure", "velocity"})
        if "runup" in self.series and depths[-1] >= 0:
            raise InputError("There is no runup without a beach. End the bed at a negative depth.")
        if self._has_sensors and np.all(self._heights > self._still + 2 * wave_height):
            raise InputError("Every sensor is out of the water. Lower output.sensor_height.")

    def layout(self) -> xr.Dataset:
        """Return the gauges' positions, depths and heights."""
        x = ("x", self._x, {"units": "m", "long_name": "cross-shore position"})
        depth = ("x", self._still, {"units": "m", "long_name": "still-water depth"})
        layout = xr.Dataset({"depth": depth}, {"x": x})
        if self._has_sensors:
            attrs = {"units": "m", "long_name": "height of the sensor above the bed"}
            layout["sensor_height"] = ("x", self._heights, attrs)
        return layout

    def read(self, state: State, bed_stress: Callable[[Array], Array]) -> dict[str, Array | float]:
        """Read every instrument, from a state whose velocities are half a step ahead."""
        eta = _at_place(state["eta"], self._place)
        readings: dict[str, Array | float] = {"eta": eta}
        if len(self.series) == 1:
            return readings
        u = 0.5 * (state["u"] + state["u_before"])
        depth = self._still + eta
        wet = depth > self._film
        if "u" in self.series:
            readings["u"] = wet * _at_place(u.mean(axis=0), self._face_place)
        if "bed_stress" in self.series:
            readings["bed_stress"] = wet * _at_place(bed_stress(u[0]), self._face_place)
        if "runup" in self.series:
            readings["runup"] = _runup(state["eta"], self._mesh.still, self._edge)
        if self._has_sensors:
            submerged = wet & (depth > self._heights)
            level = self._heights / np.maximum(depth, self._film)
            q = _at_level(state["q"], self._place, level, False)
            readings["pressure"] = submerged * DENSITY * (GRAVITY * (depth - self._heights) + q)
            readings["velocity"] = submerged * _at_level(u, self._face_place, level, True)
        return readings


@kernel
def _runup(eta: Array, still: Array, edge: float) -> float:
    """Return the surface where the sea, followed shoreward, first gets as shallow as ``edge``."""
    for i in range(1, eta.size):
        before, here = still[i - 1] + eta[i - 1], still[i] + eta[i]
        if here < edge <= before:
            return eta[i - 1] + (eta[i] - eta[i - 1]) * (before - edge) / (before - here)
    return eta[-1]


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
