"""The one shape that every solver has, and that the run loop drives."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

import numpy as np
import xarray as xr

from nearshore.models.recipe import Recipe

State = dict[str, np.ndarray]
"""Every array that changes as a model runs. It is all that a checkpoint holds."""


class Series(NamedTuple):
    """A variable that is sampled in time; ``dims`` are its dimensions after ``time``."""

    dims: tuple[str, ...]
    units: str
    long_name: str


class Model(ABC):
    """A solver set up for some realisations of one recipe.

    A model holds only what the recipe determines; what evolves lives in a `State`. So any process
    can build the model again, take a state, and go on to the same bits.

    Building a model is cheap and compiles nothing. It raises `InputError` for a recipe that
    cannot work, before it allocates anything large.
    """

    batch: ClassVar[int] = 1
    """The most realisations that advance together in one state."""

    def __init__(self, recipe: Recipe, realisations: Sequence[int] = (0,)) -> None:
        self.realisations = tuple(realisations)

    @abstractmethod
    def layout(self) -> xr.Dataset:
        """Return what the output holds besides results: the gauges' coordinates and the depth."""

    @abstractmethod
    def series(self) -> dict[str, Series]:
        """Describe the variables that `advance` samples."""

    @abstractmethod
    def initial_state(self) -> State:
        """Return still water at the start of the spin-up."""

    @abstractmethod
    def advance(self, state: State, samples: int, recording: bool) -> dict[str, np.ndarray]:
        """Move ``state`` on, in place, by ``samples`` intervals of the output rate.

        Return each series by (realisation, sample, ...), sampled at the start of each interval.
        During the spin-up ``recording`` is false: nothing accumulates, and the result is unused.
        The bits must not depend on how a run is cut into calls. Raise `BlowUpError` as soon as no
        realisation can go on.
        """

    def diagnostics(self, state: State) -> xr.Dataset:
        """Return the statistics accumulated in ``state``, with a leading ``realisation``."""
        return xr.Dataset()

    def failures(self, state: State) -> dict[int, str]:
        """Say why each realisation that has stopped did so; its samples are NaN from then on."""
        return {}
