"""Spectra, cross-spectra and frequency bands of evenly sampled records.

A record is a DataArray with a ``time`` coordinate, in seconds or as dates. Every function works
along ``time`` and broadcasts over the other dimensions. Spectra are one-sided, per hertz. A band
from ``low`` to ``high`` holds the frequencies ``low < f <= high``, so adjoining bands add up.
"""

import re

import numpy as np
import xarray as xr
from scipy import fft, special

from nearshore._units import find_unit
from nearshore._variables import label
from nearshore.analysis import _blocks
from nearshore.analysis._blocks import Detrend
from nearshore.errors import InputError
from nearshore.theory.linear import Array

__all__ = [
    "band_pass",
    "coherence",
    "confidence_interval",
    "cross_spectrum",
    "moment",
    "peak_frequency",
    "sampling_rate",
    "significant_height",
    "spectrum",
]

_SECONDS = {
    "s|secs?|seconds?": 1.0,
    "ms|milliseconds?": 1e-3,
    "mins?|minutes?": 60.0,
    "h|hr|hours?": 3600.0,
    "d|days?": 86_400.0,
}
_PER_HERTZ = r"(?: ?/ ?Hz|[ .*]Hz\^?-1|[ .*]?s)"


def sampling_rate(record: xr.DataArray | xr.Dataset) -> float:
    """Return the sampling rate (Hz) of ``record``, and refuse one that is unevenly sampled."""
    seconds = _elapsed(record)
    if seconds.size < 2:
        raise InputError(f"The record has {seconds.size} samples; give a longer one.")
    step = seconds[-1] / (seconds.size - 1)
    # Rounded time stamps pass; a missing sample does not.
    if not (step > 0 and np.all(np.abs(np.diff(seconds) - step) < 0.25 * step)):
        raise InputError(
            "The record's times do not rise in even steps; fill its gaps or split it at them."
        )
    return float(1 / step)


def spectrum(
    record: xr.DataArray,
    block: float | None = None,
    overlap: float = 0.5,
    detrend: Detrend = "linear",
) -> xr.DataArray:
    """Return the variance density of ``record`` by ``frequency``, by the method of Welch (1967).

    Blocks last ``block`` seconds (by default an eighth of the record), share the fraction
    ``overlap``, lose their trend or mean as ``detrend`` says, and are tapered by a Hann window.
    The attribute ``degrees_of_freedom`` allows for the overlap. The record keeps its units.

    Examples:
        >>> time = np.arange(2048) / 2
        >>> density = spectrum(xr.DataArray(np.cos(2 * np.pi * time / 8), {"time": time}))
        >>> float(peak_frequency(density)), round(float(moment(density)), 2)
        (0.125, 0.5)
    """
    density = cross_spectrum(record, record, block, overlap, detrend).real
    return density.rename("spectrum").assign_attrs(long_name="variance density")


def cross_spectrum(
    a: xr.DataArray,
    b: xr.DataArray,
    block: float | None = None,
    overlap: float = 0.5,
    detrend: Detrend = "linear",
) -> xr.DataArray:
    """Return the complex cross-spectral density ⟨A* B⟩ of two records with the same times.

    Its real part is the co-spectrum, which integrates to the covariance. Its phase is negative
    where ``b`` lags ``a``. The other arguments are those of :func:`spectrum`.
    """
    rate = sampling_rate(a)
    if b is not a and not ("time" in b.dims and np.array_equal(a["time"], b["time"])):
        raise InputError("The two records have different times; interpolate one onto the other.")
    size, step = _blocks.block_layout(a.sizes["time"], rate, block, overlap)
    window = _blocks.hann(size)

    def average(first: Array, second: Array) -> np.ndarray:
        left = _blocks.block_transforms(first, window, step, detrend)
        right = left if b is a else _blocks.block_transforms(second, window, step, detrend)
        density = np.mean(left.conj() * right, axis=-2) / (rate * np.sum(window**2))
        density[..., 1 : (size + 1) // 2] *= 2
        return density

    result = xr.apply_ufunc(
        average, a, b, input_core_dims=[["time"]] * 2, output_core_dims=[["frequency"]]
    )
    result.attrs = {
        "long_name": "cross-spectral density",
        "units": _density_units(a, b),
        "degrees_of_freedom": _blocks.degrees_of_freedom(a.sizes["time"], window, step),
    }
    frequency = _blocks.frequency_axis(fft.rfftfreq(size, 1 / rate))
    return result.assign_coords(frequency=frequency).rename("cross_spectrum")


def coherence(
    a: xr.DataArray,
    b: xr.DataArray,
    block: float | None = None,
    overlap: float = 0.5,
    detrend: Detrend = "linear",
) -> xr.DataArray:
    """Return the squared coherence of two records, with the arguments of :func:`spectrum`.

    Unrelated records stay below the attribute ``significance`` 95 times in 100.
    """
    cross = cross_spectrum(a, b, block, overlap, detrend)
    power = spectrum(a, block, overlap, detrend) * spectrum(b, block, overlap, detrend)
    freedom = cross.attrs["degrees_of_freedom"]
    significance = 1 - 0.05 ** (2 / (freedom - 2)) if freedom > 2 else 1.0
    result = label(abs(cross) ** 2 / power.where(power > 0), "squared_coherence", "coherence")
    return result.assign_attrs(degrees_of_freedom=freedom, significance=significance)


def confidence_interval(
    spectrum: xr.DataArray, level: float = 0.95
) -> tuple[xr.DataArray, xr.DataArray]:
    """Return the lower and upper χ² limits of a :func:`spectrum` at the confidence ``level``."""
    if not 0 < level < 1:
        raise InputError(f"The confidence level must lie between 0 and 1, not {level:g}.")
    if "degrees_of_freedom" not in spectrum.attrs:
        raise InputError("The spectrum has no 'degrees_of_freedom' attribute; set it first.")
    freedom = spectrum.attrs["degrees_of_freedom"]
    upper, lower = freedom / special.chdtri(freedom, [(1 + level) / 2, (1 - level) / 2])
    return spectrum * lower, spectrum * upper


def band_pass(record: xr.DataArray, low: float = 0.0, high: float | None = None) -> xr.DataArray:
    """Return the part of ``record`` between ``low`` and ``high`` (Hz); ``low=0`` keeps the mean.

    The filter is sharp and shifts no phase. It works on the record joined to its mirror image,
    so that no jump between the two ends rings through the result.
    """
    count = record.sizes.get("time", 0)
    frequency = np.arange(count) * sampling_rate(record) / (2 * count)
    kept = _blocks.in_band(frequency, low, high)
    kept[0] = low <= 0
    axis = record.get_axis_num("time")
    modes = fft.dct(np.moveaxis(np.asarray(record, dtype=float), axis, -1))
    return record.copy(data=np.moveaxis(fft.idct(modes * kept), -1, axis))


def moment(
    spectrum: xr.DataArray, order: int = 0, low: float = 0.0, high: float | None = None
) -> xr.DataArray:
    """Return ∫ fⁿ E df between ``low`` and ``high`` (Hz), where n is ``order``."""
    band, frequency = _band(spectrum, low, high), spectrum["frequency"].values
    weights = (frequency**order * np.gradient(frequency))[_blocks.in_band(frequency, low, high)]
    result = band.reduce(lambda values, axis: np.moveaxis(values, axis, -1) @ weights, "frequency")
    return result.drop_attrs(deep=False).rename(f"m{order}")


def significant_height(
    spectrum: xr.DataArray, low: float = 0.0, high: float | None = None
) -> xr.DataArray:
    """Return Hm0 = 4 √m₀ (m) of a surface spectrum between ``low`` and ``high`` (Hz)."""
    return label(4 * _metres(spectrum) * moment(spectrum, 0, low, high) ** 0.5, "hm0")


def peak_frequency(
    spectrum: xr.DataArray, low: float = 0.0, high: float | None = None
) -> xr.DataArray:
    """Return the frequency (Hz) of the highest density between ``low`` and ``high`` (Hz).

    It moves in steps of one frequency bin. :func:`nearshore.analysis.equilibration.peak_frequency`
    is a different one: a weighted mean, which moves smoothly.
    """
    band = _band(spectrum, low, high)
    return label(band.idxmax("frequency").where(band.max("frequency") > 0), "peak_frequency")


def _elapsed(record: xr.DataArray | xr.Dataset) -> Array:
    """Return the seconds since the first sample."""
    if not isinstance(record, xr.DataArray | xr.Dataset) or "time" not in record.indexes:
        raise InputError(
            "A record needs a 'time' coordinate: xr.DataArray(values, coords={'time': seconds})."
        )
    time = record["time"].values
    elapsed = time - time[:1]
    if elapsed.dtype.kind == "m":
        return elapsed / np.timedelta64(1, "s")
    stated = str(record["time"].attrs.get("units", "")).strip() or "s"
    for spelling, seconds in _SECONDS.items():
        if re.fullmatch(rf"({spelling})( since .*)?", stated, re.IGNORECASE):
            return elapsed.astype(float) * seconds
    raise InputError(f"The times have the units '{stated}'. Convert them to seconds, labelled 's'.")


def _metres(spectrum: xr.DataArray) -> float:
    """Return the unit (m) of the surface behind a spectrum. No label means metres."""
    stated = str(spectrum.attrs.get("units", "")).strip()
    if stated in ("", "(1) (1) Hz-1"):
        return 1.0
    square = re.fullmatch(rf"(?:\((.+)\) \(\1\)|([a-z]+)(?:\^|\*\*)?[2²]){_PER_HERTZ}", stated)
    unit = find_unit(square[1] or square[2]) if square else None
    if unit is None or unit.quantity != "head":
        raise InputError(
            f"The spectrum has the units '{stated}', which are not those of a surface. "
            "Reconstruct the surface first, or convert the spectrum and label it 'm2 Hz-1'."
        )
    return unit.size


def _density_units(a: xr.DataArray, b: xr.DataArray) -> str:
    first, second = a.attrs.get("units", "1"), b.attrs.get("units", "1")
    return "m2 Hz-1" if first == second == "m" else f"({first}) ({second}) Hz-1"


def _band(spectrum: xr.DataArray, low: float, high: float | None) -> xr.DataArray:
    stated = str(spectrum["frequency"].attrs.get("units", "Hz"))
    if stated.lower() not in ("", "hz", "hertz", "s-1", "s^-1", "1/s"):
        raise InputError(f"The frequencies are in '{stated}'. Convert the spectrum to hertz.")
    inside = _blocks.in_band(spectrum["frequency"].values, low, high)
    if not inside.any():
        raise InputError(f"The spectrum has no frequency in the band above {low:g} Hz; widen it.")
    return spectrum.isel(frequency=inside)
