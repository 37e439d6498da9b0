"""Units of pressure and velocity, found among the words of a label."""

import re
from typing import NamedTuple

from nearshore.errors import unknown_name
from nearshore.io.loggers.labels import fold
from nearshore.theory.linear import GRAVITY


class Unit(NamedTuple):
    """A unit of ``pressure``, ``head`` or ``velocity``, with its size in Pa, m or m/s."""

    name: str
    quantity: str
    size: float

    def to_si(self, density: float) -> float:
        """Return the factor to Pa or m/s. A head is of water with ``density`` (kg/m³)."""
        return self.size * (density * GRAVITY if self.quantity == "head" else 1)


_PER_SECOND = r" ?(s ?1?|per s\w*|sec|ps)"
_METRE = r"met(er|re)s?"
# The first spelling that matches takes its words, so "m bar" is never metres and bars.
_SPELLINGS = {
    Unit("hPa", "pressure", 1e2): r"h ?pa|hecto ?pascals?",
    Unit("kPa", "pressure", 1e3): r"k ?pa|kilo ?pascals?|kn m ?2",
    Unit("MPa", "pressure", 1e6): r"mpa|mega ?pascals?",
    Unit("Pa", "pressure", 1.0): r"pa|pascals?|n m ?2",
    Unit("mbar", "pressure", 1e2): r"m ?bar[sag]?|mb|milli ?bars?",
    Unit("dbar", "pressure", 1e4): r"d ?bars?|db|deci ?bars?",
    Unit("bar", "pressure", 1e5): r"bar[sag]?",
    Unit("psi", "pressure", 6894.757293168): r"psi[ag]?",
    Unit("mmHg", "pressure", 133.322387415): r"mm ?hg",
    Unit("inHg", "pressure", 3386.388640341): r"in ?hg",
    # A column of H2O is a unit of pressure, defined by 1000 kg/m³ and standard gravity.
    Unit("mmH2O", "pressure", 9.80665): r"mm ?h ?2 ?o",
    Unit("cmH2O", "pressure", 98.0665): r"cm ?h ?2 ?o",
    Unit("mH2O", "pressure", 9806.65): r"m ?h ?2 ?o",
    Unit("ftH2O", "pressure", 2989.06692): r"ft ?h ?2 ?o",
    Unit("mm/s", "velocity", 1e-3): rf"(mm|milli{_METRE}){_PER_SECOND}",
    Unit("cm/s", "velocity", 1e-2): rf"(cm|centi{_METRE}){_PER_SECOND}",
    Unit("m/s", "velocity", 1.0): rf"(m|{_METRE}){_PER_SECOND}",
    Unit("mm", "head", 1e-3): rf"mm|milli{_METRE}",
    Unit("cm", "head", 1e-2): rf"cm|centi{_METRE}",
    Unit("m", "head", 1.0): rf"m|msw|mwc|mwater|{_METRE}",
    Unit("ft", "head", 0.3048): r"ft|feet",
}
_SCALED = re.compile(r"[x×*/] ?10+\b|10 ?(\^|\*\*)|\b1e-?\d|\b0[.,]0*1 ?[a-z]|1/10", re.IGNORECASE)


def find_unit(label: str) -> Unit | None:
    """Return the unit in ``label``, or None if it has none, two, or one with a multiplier."""
    if _SCALED.search(label):
        return None
    words, found = fold(label), []
    for unit, spelling in _SPELLINGS.items():
        words, count = re.subn(rf"\b(?:pressure|press|pres)?(?:{spelling})\b", "|", words)
        found += [unit] if count else []
    rivals = {unit.size for unit in found if unit.quantity == found[0].quantity}
    return found[0] if len(rivals) == 1 else None


def named_unit(name: str) -> Unit:
    """Return the unit that a user named, or raise an error that lists the known ones."""
    if unit := find_unit(name):
        return unit
    raise unknown_name("unit", name, [unit.name for unit in _SPELLINGS])
