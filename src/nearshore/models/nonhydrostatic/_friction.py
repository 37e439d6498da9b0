"""The stresses of the bed and the side walls, right at every frequency of a sea.

The thin boundary layer of waves exerts a stress in proportion to the half derivative of u in time,
so it damps a wave as the root of its frequency: one coefficient for all would brake long waves
three times too hard. The half derivative is a weighted sum of u less its running means over
several time scales. At the peak period it makes up what the steady stress lacks.
"""

import math

import numpy as np

from nearshore.models._core import friction
from nearshore.models._core.compiling import formula, kernel, larger, outer_loop
from nearshore.models._core.model import State
from nearshore.models.nonhydrostatic._mesh import Mesh
from nearshore.models.nonhydrostatic.recipe import Physics
from nearshore.theory.linear import Array

_RATIO = 8.0
_RATES = _RATIO ** np.arange(-2, 2)  # at which the means forget, over the peak's angular frequency
MEANS = _RATES.size
_TRANSITION = 1e5  # the Reynolds number u²/ων at which a wave's layer turns turbulent

# The half derivative is _AT_ONCE u − Σ _WEIGHTS · means, scaled to be u in phase with the peak.
_WEIGHTS = math.log(_RATIO) / math.pi * np.sqrt(2 * _RATES)
_SLOWER = _WEIGHTS[0] / (math.sqrt(_RATIO) - 1)  # all the means that stay at zero
_AT_ONCE = float(_WEIGHTS.sum() + _SLOWER)

_wave_drag, _steady_drag = formula(friction.wave_drag), formula(friction.steady_drag)


class BedAndWalls:
    """The bed's stress over the density is ``resistance`` · u, less what its layer recalls."""

    def __init__(self, mesh: Mesh, physics: Physics, period: float) -> None:
        self._physics, self._period, self._layers = physics, period, mesh.layers
        viscosity = physics.viscosity * physics.has_friction
        self._laminar = friction.laminar_resistance(viscosity, period)
        self.resistance, self._whole, self._recalled = np.zeros((3, mesh.x.size + 1))

    def stress(self, u: Array) -> Array:
        """Return this step's stress over the density (m²/s²), if the lowest layer moves at u."""
        return self.resistance * u - self._recalled

    def feel_bed(self, state: State, u: Array, depth: Array, wet: Array, dt: float) -> None:
        """Find the stress under a lowest layer that moves at u, and apply its recalled part."""
        physics = self._physics
        if physics.friction == "boundary_layer":
            bed = self._period, physics.roughness, physics.viscosity
            _boundary_layer(u, depth, *bed, self.resistance, self._whole)
        else:
            flow = friction.Flow(depth, depth / self._layers, np.abs(u), self._period)
            np.multiply(physics.drag(flow), flow.speed, out=self.resistance)
            if not self._laminar:
                return
            self._whole[:] = self._laminar
        _recall(u, state["bed_means"], dt / self._period, self._recalled)
        _add_wave_layer(
            state["u"][0], depth, wet, self._whole, dt * self._layers,
            self.resistance, self._recalled,
        )  # fmt: skip

    def brake_at_walls(self, state: State, mean: Array, wet: Array, dt: float) -> None:
        """Apply the laminar stress of the side walls, if the recipe gives them."""
        if self._laminar and (width := self._physics.flume_width):
            recalled = np.empty(mean.size)
            _recall(mean, state["wall_means"], dt / self._period, recalled)
            _brake(state["u"], state["w"], recalled, wet, 2 * dt * self._laminar / width)


@outer_loop
def _boundary_layer(
    u: Array, depth: Array, period: float, roughness: float, viscosity: float,
    steady: Array, whole: Array,
) -> None:  # fmt: skip
    """Find the resistance (m/s) of `friction.boundary_layer`, and the part that has no memory.

    That part is the steady stress of a turbulent flow. Under the waves of a small flume the layer
    stays laminar, and long waves do not feel it.
    """
    transition = _TRANSITION * viscosity * 2 * math.pi / period  # as a squared speed
    for i in range(u.size):
        speed = larger(abs(u[i]), friction.SLOWEST)
        drag = _steady_drag(speed, depth[i], roughness, viscosity)
        whole[i] = speed * larger(drag, _wave_drag(speed, period, roughness, viscosity, 1.0))
        steady[i] = speed * drag * speed**4 / (speed**4 + transition**2)


@outer_loop
def _recall(u: Array, means: Array, periods: float, recalled: Array) -> None:
    """Move the running ``means`` of u on by so many peak ``periods``, and sum them."""
    recalled[:] = 0.0
    for j in range(MEANS):
        mean, weight = means[j], _WEIGHTS[j]
        uptake = -math.expm1(-2 * math.pi * periods * _RATES[j])
        for i in range(u.size):
            change = uptake * (u[i] - mean[i])
            recalled[i] += weight * (mean[i] + 0.5 * change)
            mean[i] += change


@outer_loop
def _add_wave_layer(
    u: Array, depth: Array, wet: Array, whole: Array, dt_layers: float,
    resistance: Array, recalled: Array,
) -> None:  # fmt: skip
    for i in range(u.size):
        lacking = wet[i] * larger(whole[i] - resistance[i], 0.0)
        resistance[i] += lacking * _AT_ONCE
        recalled[i] *= lacking
        u[i] += dt_layers * recalled[i] / depth[i]


@kernel
def _brake(u: Array, w: Array, recalled: Array, wet: Array, loss: float) -> None:
    """Damp the mean over the depth, where long waves live, with memory; the rest as the peak."""
    layers, faces = u.shape
    kept, mean = math.exp(-loss), np.zeros(faces)
    for k in range(layers):
        for i in range(faces):
            mean[i] += u[k, i] / layers
    change = (mean + loss * recalled * wet) / (1 + loss * _AT_ONCE) - kept * mean
    for k in range(layers):
        for i in range(faces):
            u[k, i] = kept * u[k, i] + change[i]
        for i in range(faces - 1):
            w[k, i] *= kept
