"""One record through one method: its cutoff, its wavenumbers, and the depth under its tide."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from nearshore.analysis.reconstruction import _formulas, _inversion
from nearshore.analysis.reconstruction._burst import Burst, Modes
from nearshore.analysis.reconstruction._sea_state import BLIND_GAIN, SeaState, Sensor
from nearshore.errors import InputError
from nearshore.theory import linear
from nearshore.theory.linear import Array

_FEWEST_WAVES = 4
_STEADY_DEPTH = 0.02  # a tide smaller than this share of the depth is not followed
_DEPTH_STEP = 0.1

# The linear gain up to which each method is used by default. The transfer function takes bound
# waves for free ones and so must stop early; the weakly dispersive gain is mild at any frequency.
_LARGEST_GAIN = {"transfer-function": 15.0, "nonlinear": 30.0, "weakly-dispersive": BLIND_GAIN}


@dataclass(frozen=True)
class Options:
    """What the caller asked for."""

    method: str
    cutoff: float | None
    wavenumber: Callable[[Array], Array] | None
    iterations: int
    quadratic: bool
    through_pressure: bool = True


class Result(NamedTuple):
    """A surface, and how it was found."""

    eta: Array
    method: str
    cutoff: float
    ursell: float
    depth: float
    flags: str


def reconstruct(values: Array, rate: float, sensor: Sensor, options: Options) -> Result:
    """Return the surface above a record of pressure head (m) or velocity (m/s)."""
    burst = Burst(values, rate)
    if burst.waves.std() <= 1e-9 * np.abs(values).max():
        raise InputError("The record is constant, or only drifts; check the sensor and the column.")
    sea = SeaState(burst, sensor)
    duration = values.size / rate
    if not sea.silent and duration * sea.peak < _FEWEST_WAVES:
        raise InputError(
            f"The record is too short: {duration:g} s hold fewer than {_FEWEST_WAVES} waves. "
            "Give a longer one."
        )
    method = sea.best_method() if options.method == "auto" else options.method
    if options.cutoff is None and sea.silent:
        method = "hydrostatic"
    cutoff = min(options.cutoff or _default_cutoff(method, sea, options), rate / 2)
    plan = replace(options, method=method, cutoff=cutoff)

    eta, flags = np.zeros(values.size), sea.doubts(0.0)
    for depth, share in _tide_levels(burst, sensor):
        modes, doubts = _surface(burst, replace(sensor, depth=depth), sea, plan)
        eta += share * burst.record(modes)
        flags += doubts
    if method in ("transfer-function", "nonlinear") and options.wavenumber is None:
        flags += sea.doubts(cutoff)
    unique = " ".join(dict.fromkeys(flags))
    return Result(eta - eta.mean(), method, cutoff, sea.ursell, sensor.depth, unique)


def _default_cutoff(method: str, sea: SeaState, options: Options) -> float:
    if method == "hydrostatic":
        return np.inf
    if method == "second-order":
        return sea.cutoff(3 * sea.trusted_gain)  # its weight has fallen to a tenth by then
    if method == "nonlinear" and options.wavenumber is not None:
        gain = 1 / sea.sensor.response(options.wavenumber(sea.frequency))
        return sea.cutoff(_LARGEST_GAIN[method], gain)
    if options.method == "auto" and method == "transfer-function":
        return sea.cutoff(sea.trusted_gain)  # chosen only where there are no bound waves to fear
    return sea.cutoff(_LARGEST_GAIN[method])


def _tide_levels(burst: Burst, sensor: Sensor) -> list[tuple[float, Array | float]]:
    """Return depths that span the tide, each with its share of the surface at every instant."""
    depth = sensor.depth + burst.level - burst.level.mean()
    if sensor.velocity or np.ptp(depth) < _STEADY_DEPTH * sensor.depth:
        return [(sensor.depth, 1.0)]
    depth = np.maximum(depth, sensor.height + 0.05 * (sensor.depth - sensor.height))
    steps = int(np.ceil(np.log(depth.max() / depth.min()) / _DEPTH_STEP))
    levels = np.geomspace(depth.min(), depth.max(), steps + 1)
    shares = [np.interp(depth, levels, row) for row in np.eye(levels.size)]
    return list(zip(levels, shares, strict=True))


def _surface(burst: Burst, sensor: Sensor, sea: SeaState, plan: Options) -> tuple[Modes, list[str]]:
    """Return the modes of the surface at one depth, and the method's own doubts."""
    cutoff = plan.cutoff or np.inf
    passed = burst.low_pass(cutoff if cutoff < burst.rate / 2 else np.inf)
    if plan.method == "hydrostatic":
        return passed * _formulas.long_wave(burst, sensor), []
    if plan.method == "transfer-function":
        head = burst.modes * sensor.head_per_unit(burst.frequency)
        return passed * sensor.gain(burst.frequency) * head, []
    if plan.method == "second-order":
        modes, converged = _inversion.invert(burst, sensor, sea, cutoff)
        return modes, [] if converged else ["unconverged"]

    def formula(kappa: Array, quadratic: bool) -> Modes:
        if plan.method == "nonlinear" and not plan.through_pressure:
            return _formulas.from_velocity_directly(burst, sensor, kappa, passed, quadratic)
        head = _formulas.bernoulli_head(burst, sensor, kappa, passed, quadratic)
        if plan.method == "weakly-dispersive":
            return _formulas.weakly_dispersive(burst, sensor, passed * head, quadratic)
        return _formulas.fully_dispersive(burst, sensor, head, kappa, passed, quadratic)

    if plan.wavenumber is not None:
        return formula(plan.wavenumber(burst.frequency), plan.quadratic), []
    if plan.method == "weakly-dispersive" and not sensor.velocity:
        return formula(np.zeros(0), plan.quadratic), []  # needs no wavenumber

    # Noise in κrms must not ask for more gain than a free wave at the cutoff would.
    ceiling = linear.wavenumber(cutoff, sensor.depth)
    surface = _formulas.long_wave(burst, sensor)
    for remaining in range(plan.iterations, -1, -1):
        kappa, guarded = _formulas.rms_wavenumber(burst, sensor.depth, surface, sea.peak)
        surface = formula(np.minimum(kappa, ceiling), plan.quadratic or remaining > 0)
    return surface, ["guarded"] if guarded else []
