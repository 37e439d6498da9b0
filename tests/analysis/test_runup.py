import numpy as np
import pytest
import xarray as xr

from nearshore.analysis import runup
from nearshore.errors import InputError

X = xr.DataArray(np.arange(-20.0, 21), coords={"x": np.arange(-20.0, 21)})
DEPTH = -X / 20


def flooded_to(level):
    eta = xr.DataArray(level, dims="time") + 0 * X
    return eta.where(eta + DEPTH > 0)


def test_the_edge_of_level_water_is_at_its_level():
    levels = np.array([-0.43, 0.0, 0.312])
    np.testing.assert_allclose(runup.from_surface(flooded_to(levels), DEPTH), levels, atol=1e-12)


def test_a_puddle_on_the_beach_does_not_count():
    eta = flooded_to([0.1]).where(X != 15, 0.95)
    assert runup.from_surface(eta, DEPTH).item() == pytest.approx(0.1)


def test_an_edge_beyond_either_end_is_unknown():
    assert runup.from_surface(flooded_to([-3.0, 3.0]), DEPTH).isnull().all()


def test_the_threshold_must_be_positive():
    with pytest.raises(InputError, match="positive depth"):
        runup.from_surface(flooded_to([0.0]), DEPTH, 0)
