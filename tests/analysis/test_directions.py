import numpy as np
import pytest
import xarray as xr

from nearshore.analysis.directions import directional_spectrum, mean_and_spread
from nearshore.errors import InputError
from nearshore.theory.linear import wavenumber

X, Y = np.array([[0, 12, -9, 0, 0, 0], [0, 0, 0, 7, -16, 26]])
DEPTH, COUNT = 9.6, 8192


def record(seas):
    """A flat spectrum from 0.12 to 0.18 Hz, each frequency in a direction drawn from a sea."""
    random = np.random.default_rng(1)
    frequency = np.fft.rfftfreq(COUNT)
    mean, spread = np.array(seas)[random.integers(len(seas), size=frequency.size)].T
    angle, k = np.radians(random.normal(mean, spread)), wavenumber(frequency, DEPTH)
    phase = k * (np.outer(X, np.cos(angle)) + np.outer(Y, np.sin(angle)))
    phase += random.uniform(0, 2 * np.pi, frequency.size)
    eta = np.fft.irfft((abs(frequency - 0.15) < 0.03) * np.exp(-1j * phase))
    return xr.DataArray(eta.T, {"time": np.arange(COUNT, dtype=float)}, ("time", "gauge"))


def estimate(eta, **options):
    return directional_spectrum(eta, X, Y, DEPTH, **options)


@pytest.mark.parametrize(("direction", "spread"), [(0, 30), (-25, 10), (140, 20)])
def test_a_known_sea_gives_its_variance_direction_and_spread(direction, spread):
    eta = record([(direction, spread)])
    found = estimate(eta)
    assert found.sum() * 3 / 128 == pytest.approx(float(eta.var()), rel=0.03)
    assert mean_and_spread(found) == pytest.approx((direction, spread), abs=3)


def test_iterating_removes_the_broadening_of_the_plain_method():
    eta = record([(0, 20)])
    plain, iterated = (mean_and_spread(estimate(eta, iterations=n))[1] for n in (0, 30))
    assert abs(iterated - 20) < abs(plain - 20) / 2


def test_a_broad_sea_keeps_one_peak():
    share = estimate(record([(0, 30)])).sum("frequency")
    normal = np.exp(-0.5 * (share.direction / 30) ** 2)
    assert abs(share / share.sum() - normal / normal.sum()).sum() < 0.1


def test_two_seas_at_one_frequency_are_told_apart():
    share = estimate(record([(-35, 8), (30, 8)])).sum("frequency")
    peaks = [float(share.sel(direction=side).idxmax()) for side in (slice(-90, 0), slice(0, 90))]
    assert peaks == pytest.approx([-35, 30], abs=4)
    assert share.sel(direction=0) < 0.1 * share.max()


def test_gauges_in_a_line_or_without_positions_are_refused():
    eta = record([(0, 20)])
    with pytest.raises(InputError, match="one line"):
        directional_spectrum(eta, Y, 2 * Y, DEPTH)
    with pytest.raises(InputError, match="one x and one y"):
        directional_spectrum(eta, X[:3], Y[:3], DEPTH)
