"""The measured files, read into the package's names and SI units. Nothing is filtered."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xarray as xr

from nearshore.datasets._registry import Entry
from nearshore.errors import InputError
from nearshore.theory.linear import DENSITY, GRAVITY

_MEANINGS = {
    "time": ("s", "time"),
    "x": ("m", "cross-shore position"),
    "y": ("m", "alongshore position"),
    "eta": ("m", "surface elevation"),
    "depth": ("m", "mean depth"),
    "pressure": ("Pa", "pressure above the atmosphere"),
    "sensor_height": ("m", "height of the sensor above the bed"),
    "height": ("m", "wave height"),
    "setup": ("m", "mean water level"),
    "amplitude": ("m", "wave amplitude"),
    "section": ("1", "number of the section"),
}


def read(entry: Entry, files: list[Path]) -> xr.Dataset:
    """Return a measured dataset, labelled and credited."""
    if entry.name not in _READERS:
        raise InputError(
            f"'{entry.name}' is a set of raw logger files. Give the paths from "
            f"datasets.fetch('{entry.name}') to 'nearshore reconstruct'."
        )
    dataset = _READERS[entry.name](files)
    for name, variable in dataset.variables.items():
        units, long_name = _MEANINGS[str(name)]
        variable.attrs.update(units=units, long_name=long_name)
    return dataset.assign_attrs(
        name=entry.name,
        title=entry.title,
        source="measured",
        credit=entry.credit,
        licence=entry.licence,
    )


def _anglet(files: list[Path]) -> xr.Dataset:
    import h5py

    with h5py.File(files[0]) as file:
        eta, depth, rate = (file[key][()].astype(float).squeeze() for key in ("zeta", "h0", "sf"))
    return xr.Dataset({"eta": ("time", eta), "depth": depth}, {"time": np.arange(eta.size) / rate})


def _awac(files: list[Path]) -> xr.Dataset:
    from scipy.io import loadmat

    burst = loadmat(files[0], simplify_cells=True)["burst_data"]
    general, head = burst["general"], burst["processed"]["pressure"]
    # The file holds the head without its mean, which the acoustic range gives back.
    pressure = DENSITY * GRAVITY * (head + general["ast_mean"])
    return xr.Dataset(
        {
            "pressure": ("time", pressure),
            "eta": ("time", burst["processed"]["ast"][:, 0]),
            "depth": general["ast_mean"] + general["mounting_height"],
            "sensor_height": general["mounting_height"],
        },
        {"time": np.arange(head.size) / general["fs"]},
    )


def _oceanlyz(files: list[Path]) -> xr.Dataset:
    pressure = np.loadtxt(files[0]).reshape(5, -1)
    return xr.Dataset(
        {"pressure": (("burst", "time"), pressure), "sensor_height": 0.05},
        {"time": np.arange(pressure.shape[1]) / 10},
    )


def _mase_kirby(files: list[Path]) -> xr.Dataset:
    files = files[::-1]  # from the toe shoreward; each name ends in the depth in millimetres
    eta = np.array([np.loadtxt(file) for file in files]) / 100
    depth = [int(file.stem[-3:]) / 1000 for file in files]
    time = np.arange(eta.shape[1]) / 20
    return xr.Dataset({"eta": (("depth", "time"), eta)}, {"depth": depth, "time": time})


def _submerged_bar(files: list[Path]) -> xr.Dataset:
    tables = [np.loadtxt(file) for file in files]
    padded = np.full((len(tables), max(map(len, tables)), 2), np.nan)
    for row, table in zip(padded, tables, strict=True):
        row[: len(table)] = table
    x = [float(re.findall(r"[\d.]+", file.stem)[0]) for file in files]
    dims = ("x", "sample")
    return xr.Dataset({"time": (dims, padded[..., 0]), "eta": (dims, padded[..., 1])}, {"x": x})


def _hansen_svendsen(files: list[Path]) -> xr.Dataset:
    x, height, setup = np.loadtxt(files[0], unpack=True)
    return xr.Dataset({"height": ("x", height), "setup": ("x", setup)}, {"x": x})


def _berkhoff(files: list[Path]) -> xr.Dataset:
    *across, along = (np.loadtxt(file) for file in files)
    points = [
        (number, 2.0 * number - 1, y, amplitude)
        for number, table in enumerate(across, start=1)
        for y, amplitude in table
    ]
    for column, y in enumerate((-2.0, 0.0, 2.0), start=1):
        points += [(5 + column, -row[0], y, row[column]) for row in along]
    section, x, y, millimetres = np.transpose(points)
    return xr.Dataset(
        {"amplitude": ("point", millimetres / 1000)},
        {"x": ("point", x), "y": ("point", y), "section": ("point", section.astype(int))},
    )


_READERS: dict[str, Callable[[list[Path]], xr.Dataset]] = {
    "anglet_a": _anglet,
    "anglet_b": _anglet,
    "awac": _awac,
    "oceanlyz": _oceanlyz,
    "mase_kirby": _mase_kirby,
    "submerged_bar": _submerged_bar,
    "hansen_svendsen": _hansen_svendsen,
    "berkhoff": _berkhoff,
}
