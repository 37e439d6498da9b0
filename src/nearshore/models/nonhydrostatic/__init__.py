"""A layered non-hydrostatic flume: waves that shoal, break and run up a beach."""

from nearshore.models.nonhydrostatic._flume import Flume as MODEL
from nearshore.models.nonhydrostatic.recipe import FlumeRecipe as RECIPE

__all__ = ["MODEL", "RECIPE"]
