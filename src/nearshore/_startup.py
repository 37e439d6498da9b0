"""A quicker start for the processes that are wholly ours: a command, or an unattended notebook."""

import atexit
import gc
import sys
from typing import Any

# Our libraries import these whenever they are installed, and do as well without them.
_UNUSED = (
    "dask",  # by xarray
    "distributed",
    "pyarrow",  # by pandas
    "debugpy",  # by the notebook's kernel
    "rfc3987_syntax",  # by nbformat, through jsonschema
)


def hurry() -> None:
    """Save a second or two of start-up. Do nothing in a program that already uses xarray.

    This hides the unused libraries. It also stops Python from sweeping the others for garbage
    again and again while they load, and once more at exit.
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
