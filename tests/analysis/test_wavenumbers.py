import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support.wave_records import DATA, euler, record, steady_wave, white_noise

from nearshore.analysis import bispectra, spectra, statistics, wavenumbers
from nearshore.errors import NearshoreWarning
from nearshore.theory import linear


@pytest.mark.parametrize("case", ["A", "B"])
def test_rms_wavenumber_at_anglet_is_that_of_the_authors_code(measured, case):
    site = measured(f"anglet_{case.lower()}")
    table = pd.read_csv(DATA / "anglet_krms.csv", index_col=0).loc[0.05:0.3]
    ours = wavenumbers.rms(site.eta, site.depth, block=256).interp(frequency=table.index.values)
    assert np.mean(abs(ours.values / table[f"case_{case}_rad_m"].values - 1)) < 0.01


def test_the_harmonics_of_a_steady_wave_travel_at_its_speed():
    wave = steady_wave(1.0, 125.0, 5.0, 0.0, periods=32)
    period = 125.0 / wave.speed
    harmonics = np.arange(1, 4) / period
    kappa = wavenumbers.rms(wave.eta, 5.0, 8 * period).sel(frequency=harmonics, method="nearest")
    np.testing.assert_allclose(2 * np.pi * harmonics / kappa, wave.speed, rtol=0.015)
    assert linear.phase_speed(harmonics[-1], 5.0) < 0.9 * wave.speed


def test_boussinesq_wavenumber_is_the_linear_one_in_shallow_water():
    assert wavenumbers.boussinesq(0.08, 5.0) == pytest.approx(linear.wavenumber(0.08, 5.0), 1e-3)


def test_an_imaginary_wavenumber_is_guarded_and_flagged():
    spikes = record(np.tile([3.0, *np.zeros(31)], 64), rate=1.0)
    with pytest.warns(NearshoreWarning, match="guarded"):
        kappa = wavenumbers.rms(spikes, 1.0)
    assert np.isfinite(kappa).all()
    assert kappa.guarded.any()


def test_two_gauges_measure_the_dispersion_relation_beyond_half_a_wavelength():
    first = white_noise(1, 2**14)
    frequency = np.fft.rfftfreq(first.size, 0.25)
    delay = np.exp(-6j * linear.wavenumber(frequency, 4.0))
    second = first.copy(data=np.fft.irfft(np.fft.rfft(first) * delay))
    kappa = wavenumbers.measured(first, second, 6.0, block=256).sel(frequency=slice(0.1, 0.8))
    assert kappa.max() * 6 > 4 * np.pi
    np.testing.assert_allclose(kappa, linear.wavenumber(kappa.frequency, 4.0), rtol=0.03)


def test_the_cospectrum_of_the_square_gives_the_wavenumber_that_the_bispectrum_does():
    eta = euler("shallow").eta
    integral = bispectra.interaction_integral(bispectra.bispectrum(eta, 128)).real
    amplitude = (1.5 * integral / (7.23 * spectra.spectrum(eta, 128, 0.75))).loc[0.05:0.4]
    long_wave = wavenumbers.shallow_water(amplitude.frequency, 7.23)
    expected = long_wave * np.sqrt(1 + (7.23 * long_wave) ** 2 / 3 - amplitude)
    assert amplitude.mean() > 0.2
    assert abs(wavenumbers.rms(eta, 7.23, 128) / expected - 1).mean() < 0.01


def test_the_bispectrum_integrates_to_skewness_and_asymmetry():
    phase = 2 * np.pi * np.arange(4096) / 32
    wave = record(np.cos(phase) + 0.3 * np.cos(2 * phase + 1))
    total = 6 * bispectra.bispectrum(wave, 128).sum().item() / 128**2 / wave.std().item() ** 3
    assert total.real == pytest.approx(statistics.skewness(wave).item(), rel=0.01)
    assert total.imag == pytest.approx(statistics.asymmetry(wave).item(), rel=0.01)


def test_bicoherence_tells_a_locked_triad_from_a_free_one():
    rng, time = np.random.default_rng(0), np.arange(256) / 4
    first, second, third = 2 * np.pi * rng.random((3, 100, 1))
    pair = np.cos(np.pi * time / 2 + first) + np.cos(np.pi * time / 4 + second)
    locked, free = (
        record((pair + np.cos(0.75 * np.pi * time + phase)).ravel())
        for phase in (first + second, third)
    )
    result = bispectra.bicoherence(xr.concat([locked, free], "case"), 64, overlap=0, high=1)
    at_triad = result.sel(frequency_1=0.25, frequency_2=0.125)
    assert at_triad[0] > 0.99
    assert at_triad[1] < result.significance


def test_gaussian_noise_passes_the_bicoherence_level_about_one_time_in_20():
    result = bispectra.bicoherence(white_noise(2, 2**14), 64, overlap=0)[2:, 2:]
    assert (result > result.significance).sum() / result.count() == pytest.approx(0.05, abs=0.015)
