"""The archives of the step, against the paper's Table 1 and against a new piece of a run."""

import tomllib

import numpy as np
import pytest

from nearshore import datasets, models
from nearshore.analysis import equilibration, statistics
from nearshore.archives.equilibration import excerpt, reduce

URSELL = {1: 0.232, 2: 0.077, 3: 0.116, 4: 0.155, 5: 0.194, 6: 0.232, 7: 0.271}


@pytest.mark.parametrize("case", URSELL)
def test_an_archive_is_the_papers_case_in_full(case):
    archive = datasets.load(f"step_{case}")
    assert equilibration.sea_state(archive)["Ur2"] == pytest.approx(URSELL[case], abs=1e-3)
    assert archive.sizes["realisation"] == 10
    assert archive.sizes["excerpt_time"] / archive.attrs["sampling_rate"] == pytest.approx(500)
    assert archive["x"][-1] == (103.5 if case == 1 else 43.5)
    height = archive["height"].mean("realisation") / archive.attrs["incident_height"]
    assert height.values == pytest.approx(1, abs=0.08)


def test_the_excerpt_has_the_moments_of_the_summary():
    archive = datasets.load("step_1")
    eta = excerpt(archive, archive)
    kept = archive["skewness"].isel(realisation=0).sel(x=eta.x)
    assert statistics.skewness(eta).values == pytest.approx(kept.values, abs=1e-3)


def test_a_new_piece_of_a_run_gives_the_archives_records_and_statistics():
    archive = datasets.load("step_4")
    recipe = tomllib.loads(archive.attrs["recipe"]) | {"realisations": 1, "duration": 40.0}
    kept = excerpt(archive, archive).sel(x=slice(10)).isel(time=slice(1000))
    recipe["output"] = {"rate": 25.0, "gauges": kept.x.values.tolist()}
    piece = reduce(models.run(recipe))
    assert np.std(excerpt(piece, piece).values - kept.values) < 0.01 * kept.std()
    for moment in (statistics.skewness, statistics.kurtosis):
        assert piece[moment.__name__].values[0] == pytest.approx(moment(kept).values, abs=0.01)
