"""The flume against laboratory measurements, all with its default coefficients."""

import pytest
from support import flume_cases as cases

pytestmark = pytest.mark.validation


def test_harmonics_grow_over_a_submerged_bar_as_measured(measured):
    pair = cases.submerged_bar(measured("submerged_bar"))
    for harmonic in range(3):
        assert cases.rms_error(pair.amplitude.isel(harmonic=harmonic)) < 0.08 * 0.01


@pytest.mark.parametrize("layers", [3, 10])
def test_plunging_waves_have_the_heights_of_hansen_and_svendsen(measured, layers):
    pair = cases.hansen_svendsen(measured("hansen_svendsen"), grid={"layers": layers})
    assert cases.relative_error(pair.height) < 0.12


def test_irregular_breaking_waves_have_the_heights_and_shapes_of_mase_and_kirby(measured):
    pair = cases.mase_kirby(measured("mase_kirby"))
    assert cases.relative_error(pair.hm0) < 0.06
    assert cases.rms_error(pair.skewness) < 0.12
    assert cases.rms_error(pair.asymmetry) < 0.12


@pytest.mark.long
@pytest.mark.parametrize("test", ["A2", "A3"])
def test_globex_heights_are_as_close_to_the_measured_as_those_of_swash(test):
    pair = cases.globex(test, cases.globex_heights(test))
    for band, error_of_swash in cases.GLOBEX_ERRORS_OF_SWASH[test].items():
        assert cases.relative_error(pair[f"{band}_height"]) < error_of_swash
