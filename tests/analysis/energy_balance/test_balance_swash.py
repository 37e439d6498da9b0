"""Another model's output, against another program's analysis of it."""

import numpy as np
import pandas as pd
import pytest
from support.long_waves import SWASH

from nearshore.analysis.energy_balance import sampling_errors, summary


@pytest.mark.parametrize(
    "term", ["flux_linear", "flux_nonlinear", "flux_gradient", "transfer", "friction"]
)
def test_the_infragravity_terms_agree_with_an_independent_program(swash_balance, term):
    expected = pd.read_csv(SWASH / "infragravity.csv")[term]
    assert np.abs(swash_balance[f"{term}_ig"] - expected).max() < 0.02 * expected.abs().max()


def test_the_infragravity_balance_closes_to_seven_percent(swash_balance):
    largest = abs(swash_balance["flux_gradient_ig"]).max()
    closure = np.sqrt((swash_balance["residual_ig"] ** 2).mean()) / largest
    assert closure < 0.07
    assert summary(swash_balance)["closure"] == pytest.approx(float(closure))


def test_the_summary_finds_the_rise_and_the_peak_of_the_reference_flux(swash_balance):
    table = pd.read_csv(SWASH / "infragravity.csv", index_col="x")
    flux = table["flux_linear"] + table["flux_nonlinear"]
    figures = summary(swash_balance)
    assert figures["peak_flux_distance"] == pytest.approx(-flux.idxmax(), abs=2)
    assert figures["gain"] - figures["loss"] == pytest.approx(flux[-4] - flux[-300], rel=0.01)
    assert figures["closure_ratio"] < 1


def test_a_fine_grid_sampled_seldom_is_worse_than_a_coarse_one(swash):
    """This is the finding of the paper's Appendix A."""
    outer = swash.sel(x=slice(-160, -100))
    errors = sampling_errors(outer, x_steps=(1, 4), time_steps=(1, 5), roughness=4e-4)
    np.testing.assert_allclose(errors["spacing"], [2, 8])
    np.testing.assert_allclose(errors["samples"], [50, 10])
    (finest, seldom), (coarse, both) = errors["flux_gradient_error"].values
    assert finest == 0
    assert seldom > 2 * both > 2 * coarse
