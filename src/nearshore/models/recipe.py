"""The tables that the recipes of all models share. Each model extends them with its own keys."""

import hashlib
import json
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

import numpy as np
import psutil
import xarray as xr
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationInfo,
    field_validator,
    model_validator,
)

from nearshore.errors import InputError
from nearshore.theory import spectra
from nearshore.theory.linear import Array

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]


class Table(BaseModel):
    """A table of a recipe: immutable, with no unknown keys. Docstrings of keys are the manual."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )

    @field_validator("*", mode="before")
    @classmethod
    def _no_truth_for_a_number(cls, value: Any, info: ValidationInfo) -> Any:
        annotation = cls.model_fields[str(info.field_name)].annotation
        if isinstance(value, bool) and bool not in (annotation, *get_args(annotation)):
            raise ValueError("this key does not take true or false")
        return value


class Attachment(Table):
    """A file that a recipe names. Its bytes travel with the recipe, so workers need no disk."""

    name: str
    content: bytes = Field(repr=False)

    def dataset(self) -> xr.Dataset:
        """Open the file as NetCDF."""
        try:
            return xr.load_dataset(self.content, engine="netcdf4")
        except (OSError, ValueError) as error:
            raise InputError(f"{self.name} is not a NetCDF file.") from error


def _attach(name: Any, info: ValidationInfo) -> Attachment:
    if isinstance(name, Attachment):
        return name
    if not isinstance(name, str | Path):
        raise ValueError("give the path of a file, in quotes")
    path = (info.context or {}).get("folder", Path()) / Path(name).expanduser()
    try:
        return Attachment(name=str(name), content=path.read_bytes())
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from error


File = Annotated[
    Attachment,
    BeforeValidator(_attach),
    PlainSerializer(lambda file: hashlib.sha256(file.content).hexdigest(), when_used="json"),
]


class Bed(Table):
    """The bed: piecewise linear, or from a file."""

    x: tuple[float, ...] | None = None
    """Positions of the corners (m), increasing. Waves enter at the first."""
    depth: tuple[float, ...] | None = None
    """Still-water depth at each corner (m); negative on land."""
    file: File | None = None
    """NetCDF file with `depth(x)`, or `depth(y, x)` in two dimensions, instead of the lists."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        listed = (self.x is not None, self.depth is not None)
        if listed != (self.file is None,) * 2:
            raise ValueError("give either both x and depth, or file")
        depth = self.gridded()
        if depth.sizes["x"] < 2 or not np.all(np.diff(depth.x) > 0):
            raise ValueError("x needs at least two positions, each larger than the last")
        if not np.isfinite(depth).all():
            raise ValueError("the depth has missing values; fill them")
        if not (depth.isel(x=0) > 0).all():
            raise ValueError("the first x must be under water (depth is positive downward)")
        return self

    def gridded(self) -> xr.DataArray:
        """Return the depth (m) by ``x``, or by ``(y, x)`` if the file has both."""
        if self.file is None:
            x, depth = np.array(self.x), np.array(self.depth)
            if x.size != depth.size:
                raise InputError(f"x has {x.size} values and depth has {depth.size}")
            return xr.DataArray(depth, coords={"x": x})
        found = self.file.dataset().get("depth")
        if found is None or "x" not in found.coords or set(found.dims) not in ({"x"}, {"x", "y"}):
            raise InputError(f"{self.file.name} needs depth(x) or depth(y, x), with coordinates")
        return found.transpose(..., "x").sortby("x").astype(float)

    def profile(self) -> tuple[Array, Array]:
        """Return the positions and depths (m) of a bed that varies along x alone."""
        depth = self.gridded()
        if depth.ndim > 1:
            raise InputError("This model has one dimension, but the bed has two. Give depth(x).")
        return depth.x.values.astype(float), depth.values


class Grid(Table):
    """The grid."""

    dx: Positive
    """Cell size along x (m)."""


class Waves(Table):
    """The incident waves."""

    kind: Literal["regular", "jonswap", "tma", "series", "spectrum"]
    """A regular wave, a parametric spectrum, or a surface record or spectrum from `file`."""
    height: NonNegative | None = None
    """Wave height (m); Hm0 for a spectrum."""
    period: Positive | None = None
    """Wave period (s); the peak period for a spectrum."""
    gamma: Annotated[float, Field(ge=1)] = 3.3
    """Peak enhancement of a JONSWAP or TMA spectrum."""
    file: File | None = None
    """The record of `series`, or the spectrum of `spectrum`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind in ("series", "spectrum"):
            if self.file is None:
                raise ValueError(f"kind '{self.kind}' needs a file")
        elif self.height is None or self.period is None:
            raise ValueError(f"kind '{self.kind}' needs a height and a period")
        elif self.file is not None:
            raise ValueError(f"kind '{self.kind}' takes no file; use 'series' or 'spectrum'")
        return self

    def density(self, frequency: Array, depth: float) -> Array:
        """Return the JONSWAP or TMA spectrum (m²/Hz) at ``frequency`` (Hz) in ``depth`` (m)."""
        assert self.height is not None and self.period is not None
        if self.kind == "tma":
            return spectra.tma(frequency, self.height, self.period, depth, self.gamma)
        return spectra.jonswap(frequency, self.height, self.period, self.gamma)


class Output(Table):
    """What is recorded."""

    rate: Positive
    """Samples a second (Hz)."""


class Recipe(Table):
    """A whole simulation. Each model's recipe narrows these tables and may add others."""

    model: str
    """`nonhydrostatic`, `potential_flow` or `boussinesq`."""
    duration: Positive
    """Seconds recorded."""
    spin_up: NonNegative = 0.0
    """Seconds simulated before the record starts."""
    seed: Annotated[int, Field(ge=0)] = 1
    """Seed of every random draw."""
    realisations: Annotated[int, Field(ge=1)] = 1
    """Number of runs, each with its own random phases."""
    bed: Bed
    grid: Grid
    waves: Waves
    output: Output

    @model_validator(mode="after")
    def _check_duration(self) -> Self:
        if self.samples < 1:
            raise ValueError("the duration is shorter than one sample; raise it or output.rate")
        return self

    @property
    def samples(self) -> int:
        """The number of samples recorded."""
        return round(self.duration * self.output.rate)

    @property
    def spin_up_samples(self) -> int:
        """The length of the spin-up, in whole sampling intervals."""
        return round(self.spin_up * self.output.rate)

    def generator(self, realisation: int) -> np.random.Generator:
        """Return the random numbers of one realisation, whatever the number of the others."""
        return np.random.default_rng([self.seed, realisation])

    def digest(self) -> str:
        """Return a hash of the values and attached files; comments and key order do not count."""
        # Without the defaults, a key that a later release adds leaves the hash as it was.
        values = self.model_dump(mode="json", exclude_defaults=True) | {"model": self.model}
        return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def require_memory(size: float) -> None:
    """Refuse a grid that needs ``size`` bytes if the machine has fewer."""
    total = psutil.virtual_memory().total
    if size > total:
        raise InputError(
            f"This run needs {size / 1e9:.3g} GB of memory and the machine has "
            f"{total / 1e9:.3g} GB. Use a larger grid.dx, a shorter bed or a shorter run."
        )
