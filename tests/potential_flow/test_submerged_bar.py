"""Regular waves over a bar: case A of Luth et al. (1994)."""

import numpy as np
import pytest
from support.tank_cases import BAR, bar_amplitudes, bar_run

from nearshore.theory.linear import group_speed

pytestmark = pytest.mark.validation

AMPLITUDE = BAR["waves"]["height"] / 2
GAUGES = [22, 24, 30.5, 32.5, 33.5, 34.5, 35.7, 37.3, 39, 41]


@pytest.fixture(scope="module")
def tank():
    return bar_amplitudes(bar_run("potential_flow", GAUGES))


def test_three_harmonics_match_the_laboratory_within_six_percent_rms(tank, measured):
    errors = tank - bar_amplitudes(measured("submerged_bar").sel(x=GAUGES))
    assert np.sqrt(np.mean(errors**2)) < 0.06 * AMPLITUDE


def test_the_harmonics_carry_the_incident_energy_flux_away(tank):
    speeds = group_speed(np.arange(1, 4) / BAR["waves"]["period"], 0.4)
    assert tank[-1] ** 2 @ speeds == pytest.approx(AMPLITUDE**2 * speeds[0], rel=0.04)


def test_the_flume_agrees_with_the_tank(tank):
    flume = bar_amplitudes(bar_run("nonhydrostatic", GAUGES, physics={"friction": "none"}))
    assert np.sqrt(np.mean((flume - tank) ** 2)) < 0.03 * AMPLITUDE
