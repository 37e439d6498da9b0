"""The incident waves of a recipe, and whether the grid can carry them."""

import math
import warnings
from dataclasses import dataclass, replace

import numpy as np
from scipy.fft import next_fast_len
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d

from nearshore.errors import InputError, NearshoreWarning
from nearshore.models._wave_files import read_series, read_spectrum
from nearshore.models.nonhydrostatic._modes import layered_frequency
from nearshore.models.nonhydrostatic.recipe import FlumeRecipe
from nearshore.theory.linear import Array, wavenumber

_FEWEST_POINTS_AT_PEAK = 12
_FEWEST_POINTS = 6
_KH_PER_LAYER = 2.5  # up to which the phase speed is within 5% in one layer, and 1.1% in more
_HIGHEST_OVER_PEAK = 4.0
_CYCLE_PERIODS = 64, 8192  # the longer bounds the memory of a run, which then repeats its waves


@dataclass(frozen=True)
class Sea:
    """Waves Re Σ amplitude · exp(2πi frequency t), in water of ``depth`` (m)."""

    height: float
    period: float
    depth: float
    cycle: float
    """The time (s) after which the waves repeat; the frequencies are the multiples of 1/cycle."""
    amplitude: np.ndarray
    from_rest: bool = False
    """Whether the waves start from still water by themselves, as a solitary wave does."""
    mean: float = 0.0
    """The mean surface over a cycle (m), which only such waves have."""

    @property
    def frequency(self) -> Array:
        """The frequency of each amplitude (Hz)."""
        return np.arange(1, self.amplitude.size + 1) / self.cycle


def incident_sea(recipe: FlumeRecipe, realisation: int) -> Sea:
    """Return the waves of one realisation, or refuse them."""
    waves, depth = recipe.waves, float(recipe.bed.profile()[1][0])
    if waves.kind == "regular":
        assert waves.height is not None and waves.period is not None
        sea = Sea(waves.height, waves.period, depth, waves.period, np.array([waves.height / 2]))
    elif waves.kind == "series":
        sea = _recorded(recipe, depth)
    else:
        sea = _random(recipe, depth, recipe.generator(realisation))
    _check(sea, recipe)
    return sea if waves.kind == "regular" else _resolved(sea, recipe)


def _random(recipe: FlumeRecipe, depth: float, generator: np.random.Generator) -> Sea:
    """Give each frequency its share of the variance exactly, and a random phase."""
    waves = recipe.waves
    if waves.file is None:
        assert waves.height is not None and waves.period is not None
        height, period, highest = waves.height, waves.period, _HIGHEST_OVER_PEAK / waves.period
    else:
        listed, density = read_spectrum(waves.file)
        height, highest = 4 * math.sqrt(np.trapezoid(density, listed)), listed[-1]
        period = 1 / listed[np.argmax(density * (listed > 0))]
        height = height if waves.height is None else waves.height
    cycle = float(np.clip(recipe.duration, *np.multiply(_CYCLE_PERIODS, period)))
    frequency = np.arange(1, cycle * min(highest, 20 / period)) / cycle
    if waves.file is None:
        variance = waves.density(frequency, depth)
    else:
        variance = np.interp(frequency, listed, density, left=0)
    amplitude = height / 4 * np.sqrt(2 * variance / (variance.sum() or 1))
    phase = generator.uniform(0, 2 * np.pi, frequency.size)
    return Sea(height, period, depth, cycle, amplitude * np.exp(1j * phase))


def _recorded(recipe: FlumeRecipe, depth: float) -> Sea:
    """Decompose a record, which starts with the spin-up.

    Still water is its mean, or its first value if it starts from rest.
    """
    file, needed = recipe.waves.file, recipe.spin_up + recipe.duration
    assert file is not None
    time, eta = read_series(file)
    step = time[-1] / (time.size - 1)
    if needed > time[-1] + 1.5 * step:
        raise InputError(
            f"{file.name} lasts {time[-1] + step:g} s, and spin_up plus duration is {needed:g} s. "
            "Shorten those, or give a longer record."
        )
    even = CubicSpline(time, eta)(np.linspace(0, time[-1], time.size))
    if np.ptp(eta) == 0:
        raise InputError(f"The surface in {file.name} never moves. Give a record of waves.")
    from_rest = bool(np.ptp(even[: max(even.size // 50, 5)]) < 0.01 * np.ptp(even))
    even -= even[0] if from_rest else even.mean()
    power = np.abs(np.fft.rfft(even)[1:]) ** 2
    peak = gaussian_filter1d(power, 0.03 * (np.argmax(power) + 1)).argmax() + 1
    period = even.size * step / peak
    # Fade a mirror image out beyond the end, so that the record joins its own start smoothly.
    margin = min(even.size - 1, math.ceil(4 * period / step))
    fade = np.cos(np.linspace(0, np.pi / 2, margin)) ** 2
    size = next_fast_len(even.size + 2 * margin, real=True)
    padded = np.zeros(size)
    padded[: even.size + margin] = np.concatenate([even, even[-2::-1][:margin] * fade])
    padded[-margin:] = (even[1 : margin + 1] * fade)[::-1]
    amplitude = 2 * np.fft.rfft(padded)[1 : (size + 1) // 2] / size
    height = min(4 * even.std(), np.ptp(even))
    return Sea(height, period, depth, size * step, amplitude, from_rest, padded.mean() * from_rest)


def _check(sea: Sea, recipe: FlumeRecipe) -> None:
    k = float(wavenumber(1 / sea.period, sea.depth))
    wavelength, grid = 2 * np.pi / k, recipe.grid
    if wavelength < _FEWEST_POINTS_AT_PEAK * grid.dx:
        raise InputError(
            f"Waves of {sea.period:.3g} s are {wavelength:.3g} m long, which is only "
            f"{wavelength / grid.dx:.2g} points a wavelength. Use a grid.dx of "
            f"{wavelength / 50:.2g} m or less."
        )
    kh = float(wavenumber(1 / sea.period, deepest := recipe.bed.profile()[1].max()) * deepest)
    if kh > _KH_PER_LAYER * grid.layers:
        raise InputError(
            f"Waves of {sea.period:.3g} s have kh = {kh:.2g}, too deep for {grid.layers} "
            f"layer(s). Use grid.layers = {math.ceil(kh / 1.5)}, or start in shallower water."
        )
    if sea.height > (highest := 0.14 * wavelength * math.tanh(k * sea.depth)):  # Miche's limit
        raise InputError(
            f"Waves {sea.height:.3g} m high would break at the wavemaker, where the limit is "
            f"{highest:.2g} m. Lower them (heights are in metres), or start in deeper water."
        )


def _resolved(sea: Sea, recipe: FlumeRecipe) -> Sea:
    """Leave out the waves that are too short for the cells or the layers."""
    grid = recipe.grid
    k = min(2 * np.pi / (_FEWEST_POINTS * grid.dx), 2 * _KH_PER_LAYER * grid.layers / sea.depth)
    highest = float(layered_frequency(np.array(k), sea.depth, grid.layers))
    kept = sea.amplitude[sea.frequency <= highest]
    whole, left = (float(np.sum(np.abs(values) ** 2)) for values in (sea.amplitude, kept))
    if left < 0.95 * whole:
        warnings.warn(
            f"The grid carries no waves above {highest:.3g} Hz, which hold {1 - left / whole:.0%} "
            "of the variance. Use more grid.layers or a smaller grid.dx.",
            NearshoreWarning,
            stacklevel=2,
        )
    return replace(sea, amplitude=kept)
