import numpy as np
import pytest
from support.wave_records import steady_wave

from nearshore.analysis import spectra, statistics
from nearshore.errors import InputError, NearshoreWarning
from nearshore.theory import linear, second_order
from nearshore.theory.linear import DENSITY, GRAVITY
from nearshore.theory.synthetic import second_order_sea


@pytest.mark.parametrize("depth", [3.0, 10.0, 200.0])
def test_a_wave_with_itself_gives_stokes_second_harmonic(depth):
    k, omega = linear.wavenumber(0.12, depth), 2 * np.pi * 0.12
    kh = k * depth
    surface = k / 2 * np.cosh(kh) * (2 + np.cosh(2 * kh)) / np.sinh(kh) ** 3
    potential = -0.75j * omega * np.cosh(2 * kh) / np.sinh(kh) ** 4
    assert second_order.surface_kernel(0.12, 0.12, depth) == pytest.approx(surface)
    assert second_order.potential_kernel(0.12, 0.12, depth) == pytest.approx(potential, abs=1e-12)


def test_a_long_group_has_the_set_down_of_radiation_stress():
    c, cg = linear.phase_speed(0.1, 8.0), linear.group_speed(0.1, 8.0)
    set_down = -GRAVITY * (2 * cg / c - 0.5) / (GRAVITY * 8.0 - cg**2)
    assert second_order.surface_kernel(0.1, -0.10001, 8.0) == pytest.approx(set_down, rel=1e-3)


def test_deep_water_pairs_follow_longuet_higgins():
    k1, k2 = linear.wavenumber([0.2, 0.3], 1000.0)
    kernel = second_order.surface_kernel(0.2, [0.3, -0.3], 1000.0)
    assert kernel == pytest.approx([(k1 + k2) / 2, -(k2 - k1) / 2])


@pytest.mark.parametrize("height", [0.0, 6.0])
def test_bound_pressure_is_that_under_a_low_steady_wave(height):
    wave = steady_wave(0.05, 70.0, 10.0, height, periods=1)
    first = np.fft.rfft(wave.eta)[1].real / 64
    head = np.fft.rfft(wave.pressure / (DENSITY * GRAVITY)).real / 64
    f = wave.speed / 70.0
    harmonic, deficit = second_order.pressure_kernel(f, [f, -f], 10.0, height) * first**2
    assert head[2] == pytest.approx(harmonic, rel=0.01)
    assert head[0] - (10.0 - height) == pytest.approx(2 * deficit, rel=0.01, abs=1e-7)


def test_neither_a_zero_frequency_nor_a_cancelling_pair_moves_the_surface():
    assert np.all(second_order.surface_kernel(0.1, [0.0, -0.1], 5.0) == 0)


def test_synthetic_sea_has_the_height_asked_and_bound_waves_that_sharpen_its_crests():
    low, high = (second_order_sea(height, 9.0, 12.0, duration=512) for height in (0.1, 1.0))
    assert 4 * low.eta.std() == pytest.approx(0.1, rel=1e-3)
    bound = (high.eta - 10 * low.eta) / 0.9
    free = high.eta - bound
    assert (
        statistics.skewness(free + spectra.band_pass(bound, 0.1)) > statistics.skewness(free) + 0.1
    )
    assert spectra.band_pass(free, 0.4).std() < 0.01 * free.std()


def test_synthetic_sea_states_its_limits():
    with pytest.warns(NearshoreWarning, match="Ursell"):
        second_order_sea(2.0, 14.0, 5.0, duration=128)
    with pytest.raises(InputError, match="between the bed and the surface"):
        second_order_sea(1.0, 8.0, 5.0, sensor_height=6.0)
