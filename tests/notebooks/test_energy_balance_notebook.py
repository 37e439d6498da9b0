"""Notebook 02 with other parameters than its own."""

import pytest
from support.long_waves import swash_run

from nearshore import datasets, runner
from nearshore.analysis.energy_balance import summary

FIGURES = [f"figure_{number:02d}.png" for number in range(1, 10)]


def drawn(folder):
    return sorted(path.name for path in (folder / "02_energy_balance").glob("figure_*.png"))


def test_other_settings_give_other_numbers_for_the_slope_that_was_run(tmp_path):
    parameters = {"dataset": "slope_30", "band_edges": [0.1, 0.4, 2.5], "block": 200, "x_step": 2}
    rows = runner.run(["02"], parameters, tmp_path).set_index("id")
    assert drawn(tmp_path) == FIGURES
    # A narrower band gains less.
    assert (
        0 < rows.loc["e_gain_30", "reproduced"] < 0.9 * summary(datasets.load("slope_30"))["gain"]
    )
    assert rows.loc[["e_gain_100", "e_residual"], "status"].eq("not run").all()


@pytest.mark.validation
def test_a_users_file_gives_every_figure_and_no_claim(tmp_path):
    run = swash_run().drop_attrs().isel(x=slice(None, None, 2))
    run.assign_coords(x=-run["x"]).to_netcdf(tmp_path / "mine.nc")
    rows = runner.run(["02"], {"dataset": tmp_path / "mine.nc"}, tmp_path)
    assert drawn(tmp_path) == FIGURES
    assert rows["status"].eq("not run").all()
