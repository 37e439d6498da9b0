import pytest
from support.long_waves import swash_run

from nearshore.analysis import energy_balance
from nearshore.errors import NearshoreWarning


@pytest.fixture(scope="session")
def swash():
    return swash_run()


@pytest.fixture(scope="session")
def swash_balance(swash):
    return energy_balance.balance(swash, roughness=4e-4)


@pytest.fixture(scope="session")
def surf(swash):
    """The inner surf zone of the SWASH run, where everything is nonlinear."""
    part = swash.isel(time=slice(4000), x=slice(-24, None))
    return part.assign(bed_stress=0.002 * part["u"] * abs(part["u"]))


@pytest.fixture(scope="session")
def surf_balance(surf):
    with pytest.warns(NearshoreWarning, match="coarse"):  # for waves so short
        return energy_balance.balance(surf)
