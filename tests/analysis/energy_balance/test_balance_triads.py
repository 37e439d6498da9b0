"""The split among triads, their shapes, and the budget."""

import numpy as np
import pytest
from support.band_passed_triads import band_passed_triads
from support.long_waves import as_run, progressive, seconds

from nearshore.analysis.energy_balance import balance
from nearshore.theory.linear import GRAVITY

pytestmark = pytest.mark.filterwarnings("ignore:The sampling is coarse")


@pytest.mark.filterwarnings("ignore:The record gives only")
@pytest.mark.parametrize("highest", [None, np.inf])
def test_the_triads_of_a_block_are_those_of_band_passed_signals(surf, highest):
    run = surf.isel(time=slice(2000), x=slice(8, 12))
    result = balance(run, highest_triad=highest)
    bins = slice(2, result.sizes["triad_frequency"])
    assert bins.stop == (121 if highest is None else 1001)
    for (name, triad), expected in band_passed_triads(run).items():
        np.testing.assert_allclose(
            result[name].sel(triad=triad)[:, bins], expected[:, bins], atol=1e-10
        )


def test_splitting_each_block_differs_little_from_filtering_the_whole_record(swash):
    run = swash.isel(x=slice(-20, None))
    result = balance(run, roughness=4e-4)
    largest = abs(result["transfer_ig"]).max()
    for (name, triad), expected in band_passed_triads(run).items():
        if name == "triad_transfer":
            misfit = result["triad_transfer_ig"].sel(triad=triad) - expected[:, 3:21].sum(1) / 400
            assert np.sqrt(np.mean(misfit**2)) < 0.02 * largest


def test_the_triads_add_up_to_the_total(swash_balance):
    for parts, total in [("triad_flux", "flux_nonlinear"), ("triad_transfer", "transfer")]:
        summed = swash_balance[parts].sum("triad").values
        np.testing.assert_allclose(summed, swash_balance[total][:, :121], atol=1e-9)
        np.testing.assert_allclose(
            swash_balance[f"{parts}_ig"].sum("triad"), swash_balance[f"{total}_ig"], atol=1e-12
        )


def test_three_long_waves_only_pass_energy_within_their_band():
    # A forward-pitched long wave feeds its harmonic, at the rate of Eq. 6.2.
    first, second, depth = 0.02, 0.01, 4.0
    run = progressive([(first, 0.015, 0, 1), (second, 0.03, np.pi / 2, 1)], depth)
    result = balance(run).isel(x=2)
    rate = 3 * GRAVITY * 2 * np.pi * 0.03 / (2 * depth) * first**2 * second / 4
    assert result["within_ig_gain"] == pytest.approx(rate, rel=0.01)
    assert result["within_ig_loss"] == pytest.approx(-rate, rel=0.01)
    assert result["transfer"].sel(frequency=0.03, method="nearest") > 0


@pytest.mark.parametrize(
    ("triad", "frequencies"),
    [
        ("ig_ig_ig", (0.0125, 0.035)),
        ("ig_ig_ss", (0.03, 0.04)),
        ("ig_ss_ss", (0.02, 0.09)),
        ("ss_ss_ss", (0.09, 0.11)),
    ],
)
@pytest.mark.parametrize("biphase", [-90, 20, 170])
def test_the_biphase_is_that_of_the_triad(triad, frequencies, biphase):
    f1, f2 = frequencies
    phase = 0.3 + 1.1 - np.radians(biphase)
    result = balance(progressive([(0.1, f1, 0.3, 1), (0.1, f2, 1.1, 1), (0.1, f1 + f2, phase, 1)]))
    np.testing.assert_allclose(result["biphase"].sel(triad=triad), biphase, atol=0.01)
    # Three equal waves have a third moment of a³/4 for each way to order those in one band.
    expected = 1.5 / 1.5**1.5 if triad[:2] == triad[-2:] else 0.5 / 0.5**0.5
    np.testing.assert_allclose(result["bicoherence"].sel(triad=triad), expected, rtol=1e-4)


def growing_then_fading(amplitudes):
    """A long wave whose flux rises from 1 to 3 and falls to 2, times each block's amplitude²."""
    x = np.arange(41.0)
    flux = np.interp(x, [0, 5, 15, 25, 35, 40], [1, 1, 3, 3, 2, 2])
    time = seconds(200 * len(amplitudes))
    wave = np.repeat(amplitudes, 800) * np.cos(2 * np.pi * 0.025 * time)
    eta = wave[:, None] * np.sqrt(2 * flux / (GRAVITY * 100 * np.sqrt(GRAVITY / 100)))
    return as_run(time, x, eta, eta * np.sqrt(GRAVITY / 100), 100.0)


def test_gain_and_loss_are_the_rise_and_the_fall_of_the_flux():
    result = balance(growing_then_fading(np.ones(8))).sel(term="flux_gradient")
    assert result["gain"] == pytest.approx(2, rel=1e-4)
    assert result["loss"] == pytest.approx(-1, rel=1e-4)
    np.testing.assert_allclose(result["gain_interval"], 2, rtol=1e-4)


def test_the_interval_is_as_wide_as_the_scatter_of_the_blocks_implies():
    power = np.random.default_rng(1).uniform(0.5, 1.5, 120)
    run = growing_then_fading(np.sqrt(power)).isel(x=slice(None, None, 5))
    result = balance(run).sel(term="flux_gradient")
    lower, upper = result["gain_interval"].values
    assert lower < result["gain"] < upper
    assert upper - lower == pytest.approx(2 * 1.96 * 2 * power.std() / np.sqrt(120), rel=0.25)
