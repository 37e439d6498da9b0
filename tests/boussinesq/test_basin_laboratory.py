"""The basin against measurements, and against the balance of momentum, with its defaults."""

import numpy as np
import pytest
from support import basin_theory as cases

from nearshore import models, validation


@pytest.mark.validation
@pytest.mark.parametrize(
    ("case", "limits"),
    [
        ("basin_berkhoff", {"amplitude": 13}),
        ("basin_hansen_svendsen", {"height": 9}),
        ("basin_mase_kirby", {"hm0": 7, "skewness": 0.13, "asymmetry": 0.15}),
        ("basin_lstf", {"v": 0.03, "hrms": 0.011}),
        ("basin_synolakis", {"runup_ratio": 10}),
    ],
)
def test_the_defaults_meet_the_measurements(measured_files, case, limits):
    measured_files(validation.cases()[case].dataset)
    error = validation.errors(validation.compare(case)).error
    assert all(error[name] < limit for name, limit in limits.items()), error


def test_a_spilling_breaker_decays_as_measured_ones_do():
    """Andersen and Fredsøe (1983) fit H/D = 0.5 + 0.3 exp(−0.11 Δx / D at breaking)."""
    bed = {"x": [0, 15.75], "depth": [0.4, -0.05]}
    waves = {"height": 0.125, "period": 2.0}
    run = models.run(cases.recipe(bed=bed, grid={"dx": 0.04}, waves=waves, spin_up=28, duration=6))
    start = run.isel(x=int(np.argmax(run.hrms.values)))
    depths = np.array([10, 15, 20, 25])  # the inner surf zone
    ratio = (run.hrms / (run.depth + run.setup)).interp(
        x=float(start.x) + float(start.depth) * depths
    )
    assert ratio.values == pytest.approx(0.5 + 0.3 * np.exp(-0.11 * depths), abs=0.12)


def test_breaking_does_not_run_along_the_crest_of_an_oblique_wave():
    """At 6° a wave breaks where it would at normal incidence, even on cells long in y."""
    beach = {"bed": {"x": [0, 110], "depth": [3.0, -0.7]}, "spin_up": 48, "duration": 12}
    waves, grid = {"height": 0.8}, {"dx": 0.5}
    normal = models.run(cases.recipe(grid=grid, waves=waves, **beach)).hrms
    wide = grid | {"width": 294.0, "dy": 9.0}
    oblique = models.run(cases.recipe(grid=wide, waves=waves | {"direction": 6}, **beach)).hrms
    assert float(abs(oblique.mean("y") - normal).mean()) < 0.025 * 0.8


@pytest.mark.validation
def test_friction_on_the_longshore_current_balances_the_radiation_stress():
    balance = cases.longshore_balance()
    share = float(balance.stress.integrate("x") / balance.radiation)
    assert share == pytest.approx(1, rel=0.1)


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
