import numpy as np
import pytest
import xarray as xr

from nearshore.analysis import alongshore, swash
from nearshore.errors import InputError

TIME = np.arange(0, 3600, 0.25)


def edge(values):
    return xr.DataArray(values, {"time": TIME})


def test_two_sines_give_their_setup_swash_and_bands():
    found = swash.statistics(edge(0.4 + 0.3 * np.sin(TIME / 2) + 0.2 * np.sin(TIME / 10)))
    whole = np.sqrt(8 * (0.3**2 + 0.2**2))
    assert [found.swash, found.swash_spectral] == pytest.approx([whole, whole], rel=0.005)
    bands = [found.swash_incident, found.swash_infragravity]
    assert bands == pytest.approx(np.sqrt(8) * np.array([0.3, 0.2]), rel=0.005)
    assert found.runup == pytest.approx(1.1 * (0.4 + whole / 2), rel=0.005)


def test_the_counted_runup_is_the_level_that_one_swash_in_fifty_exceeds():
    maxima = np.random.default_rng(1).permutation(np.linspace(1, 2, 360))
    runup = edge(np.repeat(maxima, 40) * np.sin(2 * np.pi * TIME / 10))
    assert swash.statistics(runup).runup_counted == pytest.approx(1.98, abs=0.005)
    assert np.isnan(swash.statistics(runup[:1000]).runup_counted)


def test_stockdon_follows_the_published_formulas_on_both_kinds_of_beach():
    scale = np.sqrt(2 * 9.81 * 10**2 / (2 * np.pi))
    general = 1.1 * scale * (0.35 * 0.1 + np.sqrt(0.563 * 0.1**2 + 0.004) / 2)
    # The published 0.004 is 0.06² rounded.
    assert swash.stockdon(2, 10, 0.1).runup == pytest.approx(general, rel=0.015)
    assert swash.stockdon(2, 10, 0.02).runup == pytest.approx(0.043 * scale)
    with pytest.raises(InputError, match="positive"):
        swash.stockdon(2, 10, -0.1)


def test_the_deep_water_height_undoes_shoaling():
    assert swash.deep_water_height(1, 5, 500) == pytest.approx(1)
    assert swash.deep_water_height(0.913, 10, 0.157 * 156.1) == pytest.approx(1, abs=0.002)


def test_the_foreshore_slope_ignores_a_bar_and_the_land_behind_the_dune():
    depth = xr.DataArray([5, 0.2, 2, 0, -3, 1], {"x": [0, 100, 150, 170, 230, 300]})
    runup = edge(0.1 / np.sqrt(2) * np.sin(TIME))  # two deviations reach ±0.1 m
    assert swash.foreshore_slope(runup, depth) == pytest.approx(0.2 / (1 + 2), rel=1e-3)


def test_alongshore_statistics_of_a_sine():
    x, y = xr.DataArray([0.0, 1, 2, 4], dims="x"), xr.DataArray(np.arange(16.0), dims="y")
    field = (-(1 + x) * (1 + 0.1 * np.sin(np.pi * y / 4))).assign_coords(x=x, y=y)
    assert alongshore.variation(field).values == pytest.approx(10 / np.sqrt(2))
    assert alongshore.peak(field) == pytest.approx(5) and alongshore.peak(field).x == 4
    assert alongshore.cross_shore_mean(field.x) == pytest.approx((1 + 3 + 8) / 5.5)
    with pytest.raises(InputError, match="dimension y"):
        alongshore.deviation(field.isel(y=0))
