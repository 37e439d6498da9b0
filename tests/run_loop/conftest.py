import pytest

from nearshore.errors import BlowUpError
from nearshore.models import _loop


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NEARSHORE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


class Legs(list):
    """The legs that ran in this process, as (recipe, realisations, samples)."""

    def before(self, recipe, realisations):
        """Called before each leg; a test replaces it to cause a fault."""

    def blow_up_if(self, condition):
        def before(recipe, realisations):
            if condition(recipe, realisations):
                raise BlowUpError("unstable at x = 1 m")

        self.before = before


@pytest.fixture
def legs(monkeypatch):
    seen, run_leg = Legs(), _loop.run_leg

    def watched(recipe, realisations, state, samples, recording):
        seen.before(recipe, realisations)
        seen.append((recipe, realisations, samples))
        return run_leg(recipe, realisations, state, samples, recording)

    monkeypatch.setattr(_loop, "run_leg", watched)
    return seen
