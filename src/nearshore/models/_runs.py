"""One run of a recipe, from its claim on a working folder to its NetCDF file."""

import shutil
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr
from filelock import FileLock, Timeout

from nearshore import __version__
from nearshore.errors import BlowUpError
from nearshore.files import replacing_netcdf
from nearshore.models._batches import Batch
from nearshore.models._reading import build_model
from nearshore.models.recipe import Recipe

FORMAT_VERSION = 1

_BLOCK_BYTES = 16e6
# Chunks long in time and narrow in space suit both a gauge's series and a snapshot.
_CHUNK_SAMPLES, _CHUNK_WIDTH = 2048, 32


class Run:
    """A recipe on its way to the file ``target``, with its checkpoints under ``workspace``.

    Building one refuses a recipe that cannot work. With ``reuse``, a target that exists is kept.
    """

    def __init__(
        self, recipe: Recipe, text: str, target: Path, workspace: Path, *, resume: bool, reuse: bool
    ) -> None:
        self.recipe, self.text, self.target = recipe, text, target
        self.label = ""
        self.error: BlowUpError | None = None
        self.folder = workspace / recipe.digest()[:32]
        self._resume, self._reuse = resume, reuse
        self._lock = FileLock(self.folder.with_suffix(".lock"))

        model = build_model(recipe)
        self._layout, self._series = model.layout(), model.series()
        shapes = {
            name: tuple(self._layout.sizes[dim] for dim in series.dims)
            for name, series in self._series.items()
        }
        every = range(recipe.realisations)
        self.batches = [
            Batch(recipe, every[first : first + model.batch], shapes, self.folder)
            for first in every[:: model.batch]
        ]

    @property
    def size(self) -> int:
        """The bytes that the recorded series will take."""
        return self.recipe.samples * sum(batch.sample_bytes for batch in self.batches)

    @property
    def is_cached(self) -> bool:
        """Whether the target can stand as it is."""
        return self._reuse and self.target.exists()

    def claim(self, timeout: float = 0) -> bool:
        """Take the working folder, unless another process is making this same run."""
        self.folder.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire(timeout=timeout)
        except Timeout:
            return False
        return True

    def release(self) -> None:
        """Let other processes have the working folder."""
        self._lock.release()

    def start(self) -> None:
        """Set each batch at its checkpoint, or at still water."""
        if not self._resume:
            shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(exist_ok=True)
        for batch in self.batches:
            batch.restore()

    def finish(self) -> None:
        """Write the target, or set ``error`` if no realisation came through; then clear up."""
        if all(batch.blow_up for batch in self.batches):
            self.error = BlowUpError(self.batches[0].blow_up)
        else:
            with replacing_netcdf(self.target) as path:
                self._frame().to_netcdf(path, engine="netcdf4")
                with netCDF4.Dataset(path, "a") as file:
                    for name in self._series:
                        self._copy_series(name, file)
        for batch in self.batches:
            batch.state = None
        shutil.rmtree(self.folder)

    def _frame(self) -> xr.Dataset:
        """Return all of the output but its series."""
        recipe, parts, failures = self.recipe, [], {}
        for batch in self.batches:
            if batch.blow_up:
                failures.update(dict.fromkeys(batch.realisations, batch.blow_up))
                continue
            assert batch.state is not None
            model = build_model(recipe, batch.realisations)
            failures.update(model.failures(batch.state))
            parts.append(
                model.diagnostics(batch.state).assign_coords(realisation=list(batch.realisations))
            )
        every = range(recipe.realisations)
        found = xr.concat(parts, "realisation", data_vars="minimal").reindex(realisation=every)
        found.realisation.attrs = {"units": "1", "long_name": "realisation"}
        if failures:
            reasons = np.array([failures.get(number, "") for number in every], dtype=object)
            found["failure"] = ("realisation", reasons, FAILURE)
        if recipe.realisations == 1:
            found = found.isel(realisation=0, drop=True)
        frame = self._layout.merge(found, compat="override", join="exact")
        seconds = np.arange(recipe.samples) / recipe.output.rate
        frame.coords["time"] = ("time", seconds, {"units": "s", "long_name": "time after spin-up"})
        return frame.assign_attrs(
            self._layout.attrs | found.attrs,
            source=f"simulated with the {recipe.model} model of nearshore",
            model=recipe.model,
            recipe=self.text,
            spin_up=recipe.spin_up_samples / recipe.output.rate,
            format_version=FORMAT_VERSION,
            nearshore_version=__version__,
        )

    def _copy_series(self, name: str, file: netCDF4.Dataset) -> None:
        series, samples = self._series[name], self.recipe.samples
        leading = ("realisation",) if self.recipe.realisations > 1 else ()
        block = int(np.clip(_BLOCK_BYTES // self.batches[0].sample_bytes, 1, _CHUNK_SAMPLES))
        widths = []
        for dim in series.dims:
            if dim not in file.dimensions:
                file.createDimension(dim, self._layout.sizes[dim])
            widths.append(min(self._layout.sizes[dim], _CHUNK_WIDTH))
        variable = file.createVariable(
            name,
            "f4",
            (*leading, "time", *series.dims),
            chunksizes=(*[1] * len(leading), min(block, samples), *widths),
            fill_value=np.nan,
        )
        variable.set_var_chunk_cache(size=2**20)  # whole chunks are written once
        variable.setncatts({"units": series.units, "long_name": series.long_name})
        beside = [
            str(key)
            for key, coordinate in self._layout.coords.items()
            if key not in self._layout.dims and set(coordinate.dims) <= set(series.dims)
        ]
        if beside:
            variable.coordinates = " ".join(beside)
        for batch in self.batches:
            if batch.blow_up:
                continue
            for start in range(0, samples, block):
                values = batch.read(name, start, min(block, samples - start))
                times = slice(start, start + values.shape[1])
                if leading:
                    variable[batch.realisations.start : batch.realisations.stop, times] = values
                else:
                    variable[times] = values[0]


FAILURE = {"units": "1", "long_name": "why the run stopped early; empty where it did not"}
