import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal
from support.wave_records import record, white_noise

from nearshore.analysis import spectra
from nearshore.errors import InputError

TIME = np.arange(4096) / 4


@pytest.mark.parametrize("block", [64.0, 63.75])
def test_cross_spectrum_is_scipys(block):
    a, b = white_noise(1), white_noise(2)
    _, expected = signal.csd(a.values, b.values, 4, nperseg=round(4 * block), detrend="linear")
    np.testing.assert_allclose(spectra.cross_spectrum(a, b, block), expected, atol=1e-12)


@settings(max_examples=20)
@given(st.floats(0.1, 1.8), st.floats(0.01, 5), st.floats(0, 6.28), st.sampled_from([64, 100.25]))
def test_the_spectrum_conserves_variance(frequency, amplitude, phase, block):
    wave = record(amplitude * np.cos(2 * np.pi * frequency * TIME + phase))
    density = spectra.spectrum(wave, block)
    assert spectra.moment(density) == pytest.approx(amplitude**2 / 2, rel=0.005)
    assert spectra.peak_frequency(density) == pytest.approx(frequency, abs=1 / block)


@settings(max_examples=20)
@given(st.integers(0, 1000), st.floats(0.01, 1.9))
def test_adjoining_bands_add_up_in_time_and_in_variance(seed, split):
    noise = white_noise(seed, 500) + 3
    below, above = spectra.band_pass(noise, 0, split), spectra.band_pass(noise, split)
    np.testing.assert_allclose(below + above, noise, atol=1e-12)
    assert below.var() + above.var() == pytest.approx(noise.var().item())


def test_a_tide_does_not_ring_through_the_band_of_the_waves():
    assert abs(spectra.band_pass(record(TIME / 1000), 0.05, 0.5)).max() < 0.005


def test_confidence_interval_holds_the_true_level_95_times_in_100():
    lower, upper = spectra.confidence_interval(spectra.spectrum(white_noise(3, 2**16), 2048, 0.75))
    assert ((lower < 0.5) & (upper > 0.5)).mean() == pytest.approx(0.95, abs=0.015)


def test_coherence_is_the_shared_fraction_and_chance_passes_its_level_one_time_in_20():
    a, b = white_noise(4, 2**15), white_noise(5, 2**15)
    assert spectra.coherence(a, a + b, 16).mean() == pytest.approx(0.5, abs=0.02)
    unrelated = spectra.coherence(a, b, 512)
    assert (unrelated > unrelated.significance).mean() == pytest.approx(0.05, abs=0.02)


def test_dates_serve_as_time_and_a_dry_gauge_spoils_only_itself():
    noise = white_noise(6)
    gauges = xr.concat([noise, noise * np.nan], "x").transpose("time", "x")
    gauges["time"] = pd.date_range("2024-03-04", periods=noise.size, freq="250ms")
    heights = spectra.significant_height(spectra.spectrum(gauges))
    assert heights[0] == pytest.approx(4, rel=0.03)
    assert np.isnan(heights[1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda noise: spectra.spectrum(noise.drop_isel(time=9)), "even steps"),
        (lambda noise: spectra.spectrum(noise.drop_vars("time")), "'time' coordinate"),
        (lambda noise: spectra.spectrum(noise, 5000), "less than one block"),
        (lambda noise: spectra.spectrum(noise, overlap=50), "fraction"),
        (lambda noise: spectra.cross_spectrum(noise, noise[1:]), "different times"),
        (lambda noise: spectra.band_pass(noise, 0.3, 0.1), "empty"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call(white_noise(0))
