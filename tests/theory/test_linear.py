import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearshore.errors import InputError
from nearshore.theory import linear, spectra

G = linear.GRAVITY


@given(st.floats(1e-4, 20), st.floats(1e-3, 5000))
def test_the_wavenumber_solves_the_dispersion_relation(frequency, depth):
    k = linear.wavenumber(frequency, depth)
    assert G * k * np.tanh(k * depth) == pytest.approx((2 * np.pi * frequency) ** 2, rel=1e-12)
    assert linear.wavenumber(-frequency, depth) == -k


@given(st.floats(0.02, 2), st.floats(0.1, 200))
def test_the_group_speed_is_the_slope_of_the_dispersion_relation(frequency, depth):
    step = 1e-5 * frequency
    dk = np.diff(linear.wavenumber([frequency - step, frequency + step], depth))[0]
    assert linear.group_speed(frequency, depth) == pytest.approx(4 * np.pi * step / dk, rel=1e-6)


def test_the_longest_waves_travel_at_the_shallow_water_speed():
    assert linear.wavenumber(0, 4) == 0
    assert linear.phase_speed(0, 4) == linear.group_speed(0, 4) == pytest.approx(np.sqrt(4 * G))


def test_pressure_decays_exponentially_in_deep_water():
    assert linear.pressure_response(2.0, 4000, 3999) == pytest.approx(np.exp(-2))
    assert linear.pressure_response(0.3, 5, 1) == pytest.approx(np.cosh(0.3) / np.cosh(1.5))


def test_the_ursell_number_is_that_of_table_3_of_martins_et_al():
    assert linear.ursell_number([2.2, 3.2], 13, [7.2, 9.5]) == pytest.approx([0.84, 0.72], rel=0.05)


def test_a_dry_bed_has_no_wavenumber():
    with pytest.raises(InputError, match="depth must be positive"):
        linear.wavenumber(0.1, [3, 0])


def test_spectra_hold_the_variance_of_their_height():
    f = np.linspace(0, 3, 30001)
    for density in spectra.jonswap(f, 2, 10, gamma=7), spectra.tma(f, 2, 10, depth=6):
        assert 4 * np.sqrt(np.trapezoid(density, f)) == pytest.approx(2, rel=1e-3)
        assert f[density.argmax()] == pytest.approx(0.1, rel=0.02)


def test_the_tail_falls_as_the_fifth_power_in_deep_water_and_the_third_in_shallow():
    f = np.array([0.1, 0.2])
    assert np.log2(np.divide(*spectra.tma(f, 1, 100, depth=5000))) == pytest.approx(5, abs=0.01)
    assert np.log2(np.divide(*spectra.tma(f, 1, 100, depth=0.05))) == pytest.approx(3, abs=0.01)
