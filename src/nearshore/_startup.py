"""A quicker start for the processes that are wholly ours: a command, or an unattended notebook."""

import atexit
import gc
import sys
from typing import Any

_UNUSED = "dask", "distributed", "pyarrow"


def hurry() -> None:
    """Save about a second of start-up. Do nothing in a program that already uses xarray.

    xarray and pandas import Dask and Arrow whenever those are installed, though we use neither.
    And Python would sweep the libraries for garbage while they load, and again at exit.
    """
    if "xarray" in sys.modules:
        return
    modules: dict[str, Any] = sys.modules
    for name in _UNUSED:
        modules.setdefault(name, None)
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def allow_dask() -> None:
    """Let Dask be imported again, for a cluster."""
    for name in _UNUSED:
        if sys.modules.get(name, True) is None:
            del sys.modules[name]
