"""The sea surface from pressure or velocity measured below it.

The methods are those of Martins et al. (2021), whose equation numbers are used throughout, and
an inversion of second-order theory.
"""

from nearshore.analysis.reconstruction._sea_state import FLAGS
from nearshore.analysis.reconstruction._skill import errors, shape
from nearshore.analysis.reconstruction._surface import METHODS, from_pressure, from_velocity

__all__ = ["FLAGS", "METHODS", "errors", "from_pressure", "from_velocity", "shape"]
