"""What the paper on surface reconstruction needs of a flume run: sensors, with the true surface."""

import numpy as np
import xarray as xr

from nearshore.analysis import spectra, statistics
from nearshore.errors import InputError
from nearshore.theory.linear import GRAVITY, ursell_number

__all__ = ["cross_shore_statistics", "reduce"]

# Stages II and III of Martins et al. (2021), by their Ursell numbers.
_STAGES = {"shoaling": 0.3, "near_breaking": 0.7}
_PAIR_REACH = 0.06  # a neighbour within this share of √(gh) Tp can measure wavenumbers
_STATIONS = 12
_SURFACE_STEP = (
    5e-4  # of the wave height; the sensors, whose errors are amplified, keep all 16 bits
)
_SAMPLES_PER_PERIOD = 12
_GAUGES_AT_ONCE = 32


def reduce(run: xr.Dataset) -> xr.Dataset:
    """Return the archive of a flume ``run`` that recorded pressure and velocity.

    - By ``stage``, the whole records ``eta``, ``pressure`` and ``velocity`` of the gauges nearest
      to Ursell numbers of 0.3 and 0.7, with ``eta_seaward`` and ``eta_shoreward`` from the gauges
      either side. Gauges that have close neighbours are preferred.
    - By ``station``, the surface and the pressure at up to twelve gauges along the flume.
    - By ``x``, the :func:`cross_shore_statistics` of every gauge.

    Records of 24 or more samples a peak period keep every other one.
    """
    if missing := {"eta", "pressure", "velocity", "sensor_height"} - set(run.variables):
        raise InputError(
            f"This run has no {', '.join(sorted(missing))}. Simulate the nonhydrostatic model with "
            'output.variables = ["eta", "pressure", "velocity"].'
        )
    run = run.isel(realisation=0, drop=True, missing_dims="ignore").sortby("x")
    period = float(run.attrs["peak_period"])
    profile = cross_shore_statistics(run)
    usable = profile.where(profile.lowest + profile.still_depth > run.sensor_height, drop=True)
    if usable.sizes["x"] == 0:
        raise InputError("No sensor stays under water. Lower output.sensor_height.")
    stride = 2 if spectra.sampling_rate(run) * period >= 2 * _SAMPLES_PER_PERIOD else 1
    records = run.isel(time=slice(None, None, stride))
    parts = [_stages(records, usable, period), _transect(records, usable), profile]
    archive = xr.merge(parts, combine_attrs="override").assign_attrs(peak_period=period)
    for name in "eta", "eta_seaward", "eta_shoreward", "transect_eta":
        archive[name].encoding["scale_factor"] = (
            _SURFACE_STEP * profile.sea_swell_height.max().item()
        )
    return archive


def cross_shore_statistics(run: xr.Dataset) -> xr.Dataset:
    """Return heights (m), set-up (m) and wave shape at each gauge of a flume ``run``.

    Sea and swell lie above half the peak frequency, and infragravity waves below. Skewness and
    asymmetry are those of the whole record.
    """
    starts = range(0, run.sizes["x"], _GAUGES_AT_ONCE)
    parts = [_statistics(run.isel(x=slice(i, i + _GAUGES_AT_ONCE))) for i in starts]
    return xr.concat(parts, "x")


def _statistics(run: xr.Dataset) -> xr.Dataset:
    period, eta = run.attrs["peak_period"], run.eta.astype(float).load()
    sea_swell = 4 * spectra.band_pass(eta, 0.5 / period).std("time")
    infragravity = 4 * spectra.band_pass(eta, 0, 0.5 / period).std("time")
    depth = run.depth + eta.mean("time")
    ursell = xr.apply_ufunc(ursell_number, sea_swell, period, depth.where(depth > 1e-9))
    return xr.Dataset(
        {
            "still_depth": _named(run.depth, "m", "still-water depth"),
            "setup": _named(eta.mean("time"), "m", "mean surface above still water"),
            "lowest": _named(eta.min("time"), "m", "lowest surface above still water"),
            "sea_swell_height": _named(sea_swell, "m", "significant height of sea and swell"),
            "infragravity_height": _named(infragravity, "m", "significant infragravity height"),
            "skewness": statistics.skewness(eta),
            "asymmetry": statistics.asymmetry(eta),
            "ursell": _named(ursell, "1", "Ursell number"),
        }
    )


def _stages(run: xr.Dataset, usable: xr.Dataset, period: float) -> xr.Dataset:
    x = run.x.to_series()
    reach = _PAIR_REACH * period * np.sqrt(GRAVITY * usable.still_depth)
    gap = np.maximum(x.diff(), -x.diff(-1)).to_xarray().sel(x=usable.x)
    candidates = usable.ursell[gap < reach] if (gap < reach).any() else usable.ursell
    wanted = xr.DataArray(list(_STAGES.values()), {"stage": list(_STAGES)})
    position = abs(np.log(candidates / wanted)).idxmin("x")
    index = position.copy(data=x.index.get_indexer(position.values))
    here, seaward, shoreward = (
        run.isel(x=(index + step).clip(0, x.size - 1)).reset_coords("x") for step in (0, -1, 1)
    )
    stages = here[["eta", "pressure", "velocity", "sensor_height"]].assign(
        position=here.x,
        depth=_named(here.depth + here.eta.mean("time"), "m", "mean depth"),
        eta_seaward=_named(seaward.eta, "m", "surface elevation at the gauge before"),
        eta_shoreward=_named(shoreward.eta, "m", "surface elevation at the gauge after"),
        gauge_distance=_named(shoreward.x - seaward.x, "m", "distance between those two gauges"),
    )
    stages.stage.attrs = {"long_name": "stage of propagation"}
    return stages.transpose("stage", "time").drop_attrs(deep=False)


def _transect(run: xr.Dataset, usable: xr.Dataset) -> xr.Dataset:
    """Pick gauges whose Ursell numbers are spread evenly on a logarithmic scale."""
    level = np.log(usable.ursell)
    wanted = xr.DataArray(np.linspace(level.min().item(), level.max().item(), _STATIONS))
    chosen = np.unique(abs(level - wanted).idxmin("x"))
    gauges = run.sel(x=chosen)
    transect = gauges[["eta", "pressure", "sensor_height"]].assign(
        depth=_named(gauges.depth + gauges.eta.mean("time"), "m", "mean depth"),
        ursell=usable.ursell.sel(x=chosen),
    )
    names = {name: f"transect_{name}" for name in transect.data_vars}
    return transect.transpose("x", "time").rename({"x": "station"} | names)


def _named(values: xr.DataArray, units: str, long_name: str) -> xr.DataArray:
    return values.drop_attrs(deep=False).assign_attrs(units=units, long_name=long_name)
