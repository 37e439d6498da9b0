"""Reconstruct one burst, and describe the sea in it. This is the task that workers run."""

import warnings
from dataclasses import dataclass, field

import numpy as np
import xarray as xr
from scipy import signal

from nearshore.analysis import reconstruction, spectra, statistics
from nearshore.deployment._burst import Burst
from nearshore.errors import InputError
from nearshore.theory.linear import GRAVITY

_BLOCK = 128.0  # s
_LONGEST_BLOCK = 4096  # samples
_LONGEST_SWELL = 30.0  # s: the peak period passes over surf beat


@dataclass(frozen=True)
class Settings:
    """All that the reconstruction of a burst needs beside its samples, in SI units."""

    quantity: str
    rate: float
    sensor_height: float
    depth: float | None
    density: float
    method: str = "auto"
    cutoff: float | None = None
    demeaned: bool = False

    @property
    def block_samples(self) -> int:
        """Return the length of a spectral block, which is the same for every burst."""
        return int(np.clip(2 * round(_BLOCK * self.rate / 2), 64, _LONGEST_BLOCK))

    @property
    def frequency(self) -> np.ndarray:
        """Return the frequencies (Hz) of the spectra."""
        return np.fft.rfftfreq(self.block_samples, 1 / self.rate)

    def depth_from(self, burst: Burst) -> float | None:
        """Return the depth (m) that a burst's mean pressure implies, if it implies one."""
        if self.quantity != "pressure" or self.demeaned:
            return None
        return float(burst.values.mean()) / (self.density * GRAVITY) + self.sensor_height


@dataclass(frozen=True)
class Outcome:
    """A burst with its surface (m), its spectrum (m²/Hz) and its row of statistics."""

    burst: Burst
    eta: np.ndarray | None = None
    spectrum: np.ndarray | None = None
    numbers: dict[str, float] = field(default_factory=dict)
    method: str = ""

    @property
    def flags(self) -> list[str]:
        """Return the reason for a rejection, or else the doubts."""
        return [self.burst.rejection] if self.burst.rejection else self.burst.flags


def solve(settings: Settings, burst: Burst) -> Outcome:
    """Return the outcome of a burst. A burst that fails is rejected, and costs no other."""
    if burst.rejection:
        return Outcome(burst)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the flags say the same, and name the burst
            return _describe(settings, burst, _surface(settings, burst))
    except (ValueError, ArithmeticError) as error:
        return Outcome(burst.rejected("failed", str(error).rstrip(".")))


def _surface(settings: Settings, burst: Burst) -> xr.DataArray:
    record = xr.DataArray(burst.values, {"time": np.arange(len(burst.values)) / settings.rate})
    arguments = (settings.sensor_height, settings.method, settings.cutoff)
    if settings.quantity == "pressure":
        return reconstruction.from_pressure(record, settings.depth, *arguments, settings.density)
    assert settings.depth is not None
    return reconstruction.from_velocity(record, settings.depth, *arguments)


def _describe(settings: Settings, burst: Burst, eta: xr.DataArray) -> Outcome:
    if not np.isfinite(eta.values).all():
        raise InputError("the surface is not finite; lower --cutoff, or use --method auto")
    spectrum = _spectrum(settings, eta)
    numbers = _bulk_parameters(eta, settings.frequency, spectrum)
    numbers |= {name: float(eta.attrs[name]) for name in ("depth", "ursell", "cutoff")}
    measured = settings.depth_from(burst) or numbers["depth"]
    flags = [*burst.flags, *eta.attrs["flags"].split()]
    flags += ["depth_differs"] if abs(measured / numbers["depth"] - 1) > 0.1 else []
    lean = Burst(burst.start, burst.duration, quality=burst.quality, flags=flags)
    return Outcome(lean, eta.values.astype(np.float32), spectrum, numbers, eta.attrs["method"])


def _spectrum(settings: Settings, eta: xr.DataArray) -> np.ndarray:
    """Return Welch's spectrum, with the variance that its tapers and detrending lose restored."""
    density = spectra.spectrum(eta, min(settings.block_samples, eta.size) / settings.rate)
    spectrum = np.interp(settings.frequency, density["frequency"].values, density.values)
    return spectrum * eta.values.var() / (spectrum.sum() * settings.frequency[1])


def _bulk_parameters(
    eta: xr.DataArray, frequency: np.ndarray, spectrum: np.ndarray
) -> dict[str, float]:
    """Return the parameters of `statistics.bulk_parameters`, on bare arrays.

    That function's labels cost several times more than the reconstruction of a burst.
    """
    waves = frequency > 1 / _LONGEST_SWELL
    deviation = float(eta.values.std())
    analytic = signal.hilbert(eta.values / deviation)
    return {
        "hm0": 4 * deviation,
        "tp": 1 / frequency[waves][np.argmax(spectrum[waves])],
        "tm02": np.sqrt(spectrum.sum() / (spectrum @ frequency**2)),
        "skewness": np.mean(analytic.real**2 * analytic.real),
        "asymmetry": np.mean(analytic.imag**2 * analytic.imag),
        "hmax": np.fmax.reduce(statistics.waves(eta)["height"].values, initial=np.nan),
    }
