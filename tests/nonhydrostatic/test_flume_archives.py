"""The GLOBEX-like and Anglet-like archives: against measurements, and against their recipes."""

import tomllib

import numpy as np
import pytest
from support import flume_theory

from nearshore import datasets, models, validation
from nearshore.archives.reconstruction import reduce
from nearshore.errors import InputError
from nearshore.theory.linear import DENSITY, GRAVITY
from nearshore.validation._flume.globex import beside_measured

LIMITS = {"sea_swell": 5.0, "infragravity": 5.9}  # percent; none above SWASH's error in A2 or A3
TOO_LOW = pytest.mark.xfail(strict=True, reason="too low with six layers; see the flume's limits")


@pytest.mark.parametrize("test", ["A2", "A3"])
@pytest.mark.parametrize("band", ["sea_swell", pytest.param("infragravity", marks=TOO_LOW)])
def test_the_archived_heights_are_close_to_the_measured(test, band):
    name = f"globex_{test.lower()}"
    pair = beside_measured(test, datasets.load(name)).assign_attrs(case=f"flume_{name}")
    assert validation.errors(pair).error[f"{band}_height"] < LIMITS[band]


@pytest.mark.parametrize(
    ("name", "depths", "heights"),
    [("anglet_like_a", [13.1, 7.2], [2.0, 2.2]), ("anglet_like_b", [15.3, 9.5], [2.7, 3.2])],
)
def test_the_anglet_sensors_have_the_depths_and_heights_of_the_paper(name, depths, heights):
    archive = datasets.load(name)
    assert archive.depth.values == pytest.approx(depths, abs=0.1)
    assert archive.sensor_height.values == pytest.approx([0.6, 0.69])
    assert 4 * archive.eta.std("time").values == pytest.approx(heights, rel=0.07)


def test_a_short_piece_of_a_recipe_gives_the_statistics_of_its_archive():
    archive = datasets.load("anglet_like_b")
    recipe = tomllib.loads(archive.attrs["recipe"])
    piece = reduce(models.run(recipe | {"spin_up": 200.0, "duration": 64 * 13.0}))
    assert piece.position.values == pytest.approx(archive.position.values)
    assert piece.sea_swell_height.values == pytest.approx(archive.sea_swell_height.values, rel=0.1)
    assert piece.skewness.values == pytest.approx(archive.skewness.values, abs=0.3)
    assert piece.velocity.std("time").values == pytest.approx(
        archive.velocity.std("time").values, rel=0.05
    )


@pytest.fixture(scope="module")
def own_run():
    beach = {"x": [0, 12], "depth": [0.5, -0.1]}
    sea = {"kind": "jonswap", "height": 0.06, "period": 1.5}
    output = {"variables": ["pressure", "velocity"], "sensor_height": 0.02}
    return models.run(
        flume_theory.recipe(spin_up=10.0, duration=30.0, bed=beach, waves=sea, output=output)
    )


def test_any_run_is_reduced_to_stages_at_the_ursell_numbers_of_the_paper(own_run):
    archive = reduce(own_run)
    assert archive.ursell.sel(x=archive.position).values == pytest.approx([0.3, 0.7], rel=0.05)
    assert archive.gauge_distance.values == pytest.approx(0.1)
    head = archive.transect_pressure.mean("time") / (DENSITY * GRAVITY)
    assert head.values + 0.02 == pytest.approx(archive.transect_depth.values, abs=0.002)
    assert np.all(archive.transect_pressure > 0)
    assert all({"units", "long_name"} <= set(values.attrs) for values in archive.data_vars.values())


def test_a_run_without_sensors_cannot_be_reduced(own_run):
    with pytest.raises(InputError, match="has no pressure"):
        reduce(own_run.drop_vars("pressure"))
