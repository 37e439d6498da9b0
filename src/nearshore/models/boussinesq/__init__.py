"""A Boussinesq basin: directional waves, the currents that they drive, and runup along a shore."""

from nearshore.models.boussinesq._model import Boussinesq as MODEL
from nearshore.models.boussinesq._pattern import linear_pattern
from nearshore.models.boussinesq._sea import Sea, incident_sea
from nearshore.models.boussinesq.recipe import BasinRecipe as RECIPE

__all__ = ["MODEL", "RECIPE", "Sea", "incident_sea", "linear_pattern"]
