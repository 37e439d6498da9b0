"""The basin against measurements, and against the balance of momentum, with its defaults."""

import numpy as np
import pytest
from support import basin_cases as cases

from nearshore import models


def test_plunging_waves_have_the_heights_of_hansen_and_svendsen(measured):
    assert cases.height_error(cases.hansen_svendsen(), measured("hansen_svendsen")) < 0.12


@pytest.mark.validation
def test_waves_focus_behind_berkhoffs_shoal(measured, tmp_path):
    data = measured("berkhoff")
    assert cases.amplitude_error(cases.berkhoff(tmp_path), data) < 0.14


@pytest.mark.validation
def test_friction_on_the_longshore_current_balances_the_radiation_stress():
    balance = cases.longshore_balance()
    assert balance.stress.integrate("x") == pytest.approx(float(balance.radiation), rel=0.1)


@pytest.mark.parametrize(
    ("x", "depth"),
    [
        ([0, 60, 60.1, 120], [8, 8, 1.5, 1.5]),
        ([0, 60, 60.1, 65], [8, 8, -8, -8]),
        ([0, 40, 140, 180], [8, 0.3, 0.3, -5]),
        ([0, 100, 115, 125, 160], [6, 1, -0.5, 2, 2]),
    ],
    ids=["step", "wall", "reef", "overtopped berm"],
)
def test_high_waves_on_an_awkward_bed_stay_bounded(x, depth):
    waves = {"kind": "jonswap", "height": 2.0, "period": 9.0}
    bed = {"x": x, "depth": depth}
    run = models.run(cases.recipe(bed=bed, grid={"dx": 0.5}, waves=waves, spin_up=40, duration=60))
    assert np.isfinite(run.eta).all()
    assert 1 < run.hm0.max() < 2.5 * waves["height"]  # a wall doubles the height


@pytest.mark.validation
def test_high_directional_waves_stay_smooth_on_cells_a_tenth_of_the_depth():
    waves = {"kind": "tma", "height": 1.2, "period": 13.0, "spread": 30}
    settings = {"grid": {"dx": 1.0, "width": 125.0}, "physics": {"sponge": 50.0}, "waves": waves}
    bed = {"x": [0, 20], "depth": [9.6, 9.6]}
    run = models.run(cases.recipe(bed=bed, spin_up=100, duration=100, **settings))
    assert run.vorticity_std.max() < 0.01  # unbroken waves have next to none
