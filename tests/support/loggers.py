"""A simulated pressure record, and ways to save it as loggers do."""

import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from nearshore.io import read_record

FILES = Path(__file__).parents[1] / "data" / "loggers"
WEIGHT = 1025 * 9.81
START = pd.Timestamp("2024-03-04 23:59:00")


@cache
def _clean():
    return pd.read_csv(FILES / "clean.csv")["pressure (Pa)"].to_numpy()


def pressure(count=400):
    """Return gauge pressure (Pa) at 4 Hz, 0.69 m above the bed in 7.22 m of water."""
    return _clean()[:count].copy()


def stamps(count=400, start=START, rate=4):
    return pd.Timestamp(start) + pd.to_timedelta(np.round(np.arange(count) / rate * 1e6), "us")


def save(path, header, *columns, separator=",", encoding="utf-8"):
    rows = [separator.join(map(str, row)) for row in zip(*columns, strict=True)]
    path.write_text("\n".join([header, *rows] if header else rows) + "\n", encoding=encoding)
    return path


def save_record(path, values, times=None, name="pressure (Pa)"):
    times = stamps(len(values)) if times is None else times
    return save(path, f"time,{name}", times.strftime("%Y-%m-%dT%H:%M:%S.%f"), values)


def read_quietly(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return read_record(*arguments, **options)


def assert_is_the_record(record, times=None, count=400):
    """Check values to 0.1 Pa, and times to a millisecond: dates, or else elapsed seconds."""
    np.testing.assert_allclose(record.pressure, pressure(count), atol=0.1)
    if record.time.dtype.kind == "M":
        expected = stamps(count) if times is None else times
        assert np.abs(record.time.values - expected.values).max() < np.timedelta64(1, "ms")
    else:
        assert times is None
        np.testing.assert_allclose(record.time - record.time[0], np.arange(count) / 4, atol=1e-3)
