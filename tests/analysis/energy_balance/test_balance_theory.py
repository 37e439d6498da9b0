"""The terms against closed forms and exact solutions."""

import numpy as np
import pytest
from scipy import signal
from support.long_waves import as_run, progressive, seconds, simple_wave

from nearshore.analysis.energy_balance import balance, band_integral, bulk_balance, merge_bins
from nearshore.theory.linear import GRAVITY, group_speed, ursell_number, wavenumber

INNER = {"x": slice(1, -1)}  # the two ends have one-sided differences


def test_a_linear_wave_carries_its_energy_at_the_group_speed():
    amplitude, frequency, depth = 0.01, 0.02, 4.0
    time, x = seconds(), np.arange(5.0)
    k = wavenumber(frequency, depth)
    eta = amplitude * np.cos(k * x - 2 * np.pi * frequency * time[:, None])
    result = balance(as_run(time, x, eta, eta * 2 * np.pi * frequency / (k * depth), depth))

    energy = GRAVITY * amplitude**2 / 2
    np.testing.assert_allclose(result["energy_ig"], energy, rtol=0.005)
    flux = result["flux_linear_ig"] + result["flux_nonlinear_ig"]
    np.testing.assert_allclose(flux, energy * group_speed(frequency, depth), rtol=0.005)
    assert abs(result["flux_linear_ss"]).max() < 1e-12


def test_the_terms_integrate_to_the_bulk_ones():
    run = simple_wave(np.linspace(0, 20, 11))
    run["eta"] += 0.3  # a setup and an undertow, which only the zero frequency holds
    run["u"] -= 0.1
    run["bed_stress"] = 0.003 * run["u"] * abs(run["u"])
    result, bulk = balance(run), bulk_balance(run)

    eta, u, stress = run["eta"], run["u"], run["bed_stress"]
    discharge = (run["depth"] + eta) * u
    expected = {
        "energy": (GRAVITY * eta**2 + discharge * u) / 2,
        "flux": discharge * (u**2 / 2 + GRAVITY * eta),
        "friction": -stress * u,
    }
    result["flux"] = result["flux_linear"] + result["flux_nonlinear"]
    for name, series in expected.items():
        np.testing.assert_allclose(bulk[name], series.mean("time"), rtol=1e-10)
        np.testing.assert_allclose(band_integral(result[name]), series.mean("time"), rtol=1e-6)
    np.testing.assert_allclose(result["residual_total"], bulk["residual"], rtol=1e-4)
    np.testing.assert_allclose(result["setup"], eta.mean("time"), rtol=1e-6)
    np.testing.assert_allclose(result["hm0"], 4 * eta.std("time"), rtol=1e-6)


def test_the_transfer_of_breaking_waves_sums_to_zero(swash_balance):
    moved = band_integral(abs(swash_balance["transfer"]))
    assert (moved > 0.01).all()
    assert (abs(swash_balance["transfer_total"]) < 1e-12 * moved).all()


@pytest.mark.parametrize("term", ["energy", "flux_gradient", "transfer", "friction", "residual"])
def test_the_four_bands_add_up(swash_balance, term):
    parts = sum(swash_balance[f"{term}_{band}"] for band in ("vlf", "ig", "ss", "sh"))
    np.testing.assert_allclose(parts, swash_balance[f"{term}_total"], atol=1e-12)


def test_the_linear_flux_is_the_co_spectrum_that_scipy_gives(surf, surf_balance):
    _, cross = signal.csd(surf["u"], surf["eta"], fs=5, nperseg=2000, axis=0)
    expected = GRAVITY * surf["depth"].values * cross.real
    # Above the two bins into which a Hann window spreads the mean.
    np.testing.assert_allclose(surf_balance["flux_linear"].T[2:], expected[2:], atol=1e-9)


def test_weak_nonlinearity_gives_the_transfer_of_herbers_and_burton():
    depth, misfits = 4.0, []
    for scale in (1, 0.1):
        run = simple_wave(np.linspace(0, 0.4, 3), scale, depth)
        result = balance(run).isel(x=1)
        eta = run["eta"].values[:, 1]
        frequency, cross = signal.csd(eta**2, eta, fs=4, nperseg=1600)
        expected = 3 * GRAVITY * 2 * np.pi * frequency / (2 * depth) * cross.imag  # Eq. 6.2
        misfit = (result["transfer"].values - expected)[::4]  # the bins that hold the waves
        misfits.append(np.abs(misfit).max() / np.abs(expected).max())
        rival = result["rival_transfer_ig"].sel(theory="herbers_burton_1997")
        assert rival == pytest.approx(float(result["transfer_ig"]), rel=scale / 10)
    assert misfits[1] < 0.002
    assert misfits[1] < misfits[0] / 5


def largest_residual(result):
    """Return the worst residual of any frequency, over that frequency's own transfer."""
    terms = result[["residual", "transfer"]].isel(INNER)
    residual, transfer = (abs(terms[name]).max("x") for name in ("residual", "transfer"))
    return float((residual / (transfer + 1e-4 * transfer.max())).max())


@pytest.mark.parametrize("stretch", [0.0, 0.6], ids=["even", "uneven"])
def test_an_exact_solution_closes_at_every_frequency_to_second_order(stretch):
    errors = []
    for cells in (17, 33):
        even = np.linspace(0, 1, cells)
        errors.append(largest_residual(balance(simple_wave(8 + 8 * (even + stretch * even**2)))))
    assert errors[1] < 0.03
    assert errors[1] < errors[0] / 3


def damped_wave_on_a_slope(x):
    """Any flow that conserves mass is a solution, under the bed stress that its momentum needs."""
    time = seconds()[:, None]

    def flow(x, time):
        eta = discharge = 0
        for amplitude, frequency in [(0.05, 0.09), (0.04, 0.11), (0.03, 0.02)]:
            omega = 2 * np.pi * frequency
            k = omega / np.sqrt(GRAVITY * 2) * (1 + 0.3j)
            wave = amplitude * np.exp(1j * (k * x - omega * time))
            eta, discharge = eta + wave.real, discharge + (wave * omega / k).real
        return np.array([eta, discharge / (2 - x / 50 + eta)])

    step = 1e-4
    eta, u = flow(x, time)
    eta_x, u_x = (flow(x + step, time) - flow(x - step, time)) / (2 * step)
    _, u_t = (flow(x, time + step) - flow(x, time - step)) / (2 * step)
    stress = -(2 - x / 50 + eta) * (u_t + u * u_x + GRAVITY * eta_x)
    return as_run(time[:, 0], x, eta, u, 2 - x / 50, stress)


def test_friction_closes_the_balance_of_a_damped_wave_on_a_slope():
    result = balance(damped_wave_on_a_slope(np.linspace(0, 1, 21))).isel(INNER)
    assert abs(result["residual"]).max() < 1e-5 * abs(result["friction"]).max()
    assert abs(result["residual"]).max() < 1e-2 * abs(result["transfer"]).max()
    # Henderson and Bowen's balance is exact too.
    rival = result.sel(theory="henderson_bowen_2002")
    assert abs(rival["rival_residual_ig"]).max() < 1e-2 * abs(rival["rival_transfer_ig"]).max()


def test_the_balance_of_henderson_2006_closes_only_for_small_waves():
    misfits = []
    for scale in (1, 0.1):
        result = balance(simple_wave(np.linspace(8, 9, 5), scale)).isel(x=2)
        rival = result.sel(theory="henderson_2006")
        misfits.append(abs(rival["rival_residual_ig"] / rival["rival_transfer_ig"]))
    assert misfits[1] < 0.02
    assert misfits[1] < misfits[0] / 5


def test_shoreward_and_seaward_long_waves_are_told_apart():
    result = balance(progressive([(0.02, 0.02, 0, 1), (0.01, 0.02, 1, -1)]))
    speed = np.sqrt(GRAVITY * 4)
    np.testing.assert_allclose(result["flux_shoreward_ig"], GRAVITY * 0.02**2 / 2 * speed)
    np.testing.assert_allclose(result["flux_seaward_ig"], GRAVITY * 0.01**2 / 2 * speed)


def test_the_tendency_is_the_growth_of_the_energy():
    run = progressive([(0.1, 0.1, 0, 1)], time=seconds(1600))
    growth = np.sqrt(1 + run["time"] / 1000)
    run = run.assign(eta=run["eta"] * growth, u=run["u"] * growth)
    np.testing.assert_allclose(balance(run)["tendency_ss"], GRAVITY * 0.1**2 / 2000, rtol=1e-3)


def test_heights_and_ursell_numbers_belong_to_their_bands():
    result = balance(progressive([(0.3, 0.1, 0, 1), (0.05, 0.02, 0, 1)]))
    for band, amplitude, period in [("ss", 0.3, 10), ("ig", 0.05, 50)]:
        height = np.sqrt(8) * amplitude
        np.testing.assert_allclose(result[f"hm0_{band}"], height)
        np.testing.assert_allclose(result[f"ursell_{band}"], ursell_number(height, period, 4))


def test_merging_bins_keeps_the_integrals_between_its_edges(swash_balance):
    merged = merge_bins(swash_balance, [0.05, 0.11, 0.3, 1.0])
    assert merged.sizes["frequency"] == 21 + 4
    for band, limits in {"ig": (0.005, 0.05), "ss": (0.05, 0.3), "sh": (0.3, np.inf)}.items():
        np.testing.assert_allclose(
            band_integral(merged["transfer"], *limits), swash_balance[f"transfer_{band}"]
        )
