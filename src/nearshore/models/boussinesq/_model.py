"""The basin as the run loop sees it."""

import numpy as np
import xarray as xr

from nearshore.models._core.gauges import has_sensors, line_of_gauges
from nearshore.models._core.limits import warn_of_end_wall
from nearshore.models._core.model import Model, State
from nearshore.models.boussinesq import _limits
from nearshore.models.boussinesq._sea import incident_sea
from nearshore.models.boussinesq.recipe import BasinRecipe


class Boussinesq(Model):
    """The fully nonlinear Boussinesq equations on a staggered grid, periodic along the shore."""

    def __init__(self, recipe: BasinRecipe, realisation: int = 0) -> None:
        # Numba is imported here, so that reading a recipe for its waves stays quick.
        from nearshore.models.boussinesq import _gauges, _mesh, _scheme

        self._recipe = recipe
        self.sea = sea = incident_sea(recipe, realisation)
        _limits.check_waves(recipe, sea)
        waves = _limits.resolved(recipe, sea)
        self.mesh = _mesh.build_mesh(recipe, sea)
        self._positions = _gauges.positions(recipe, self.mesh)
        self._at_gauges = _gauges.Stencil(self.mesh, *self._positions, swash=np.inf)
        self.scheme = _scheme.Scheme(recipe, sea, self.mesh, waves)
        self._gauges = _gauges.Gauges(recipe, self.scheme, sea.height)
        self.series = self._gauges.series
        evolving = self.scheme.evolving
        self._not_zero = {name: field.copy() for name, field in evolving.items() if field.any()}

    def layout(self) -> xr.Dataset:
        """Return the bed, and the positions of the cells and the gauges."""
        mesh, (x, y) = self.mesh, self._positions
        at_gauges = self._at_gauges(mesh.depth)
        if self._recipe.grid.width is None:
            layout = line_of_gauges(x, at_gauges)
        else:
            gauges = {"gauge_x": x, "gauge_y": y, "gauge_depth": at_gauges}
            layout = xr.Dataset(
                {"depth": (("y", "x"), mesh.depth[mesh.inside].T)},
                {"x": mesh.x[mesh.inside], "y": mesh.y},
            ).assign_coords({name: ("gauge", values) for name, values in gauges.items()})
        if has_sensors(self.series):
            layout["sensor_height"] = self._recipe.output.sensor_height
        return layout.assign_attrs(
            peak_period=self.sea.period, wave_height=self.sea.height, source_x=mesh.source
        )

    def initial_state(self) -> State:
        """Return still water."""
        fields = {name: np.zeros_like(field) for name, field in self.scheme.evolving.items()}
        for name, field in self._not_zero.items():
            fields[name][:] = field
        return fields | {
            "samples": np.zeros((), dtype=np.int64),
            "recorded": np.zeros((), dtype=np.int64),
            "sinking_rate": np.zeros((2, self._positions[0].size)),
            "last_sinking_rate": np.zeros((2, self._positions[0].size)),
            "last_step": np.zeros(()),
        }

    def advance(self, state: State, samples: int, recording: bool) -> dict[str, np.ndarray]:
        """Move ``state`` on by ``samples`` intervals of the output, and return the readings."""
        interval, readings = 1 / self._recipe.output.rate, []
        first = int(state["samples"])
        with self.scheme.working_on(state):
            for sample in range(first, first + samples):
                if recording:
                    readings.append(self._gauges.read(state["sinking_rate"]))
                self._cross(state, (sample + 1) * interval, interval, recording)
            self.scheme.pace((first + samples) * interval)  # in case the last step blew up
        state["samples"] += samples
        state["recorded"] += samples * recording
        return {name: np.array([one[name] for one in readings]) for name in self.series}

    def diagnostics(self, state: State) -> xr.Dataset:
        """Return the maps, or in one dimension their values at the gauges."""
        from nearshore.models.boussinesq._maps import maps

        duration = max(int(state["recorded"]), 1) / self._recipe.output.rate
        tables = maps(state, self.scheme, duration)
        if (tables["wet_fraction"][-1] > 0)[self.mesh.depth[-1] <= 0].any():
            warn_of_end_wall()
        found = xr.Dataset()
        for name, table in tables.items():
            if self._recipe.grid.width is not None:
                found[name] = ("y", "x"), table[self.mesh.inside].T.astype(np.float32)
            elif not name.startswith("v"):
                values = np.interp(self._positions[0], self.mesh.x, table[:, 0])
                found[name] = "x", values.astype(np.float32)
        return found

    def _cross(self, state: State, end: float, remaining: float, recording: bool) -> None:
        """Step through the ``remaining`` seconds up to the time ``end``."""
        while remaining > 0:
            before = self._gauges.sinking() if self._gauges.needs_history else None
            dt = self.scheme.step(end - remaining, remaining, recording)
            remaining -= dt
            if before is not None:
                _extrapolate(state, (self._gauges.sinking() - before) / dt, dt)


def _extrapolate(state: State, rate: np.ndarray, dt: float) -> None:
    """Carry the mean rates over the last two steps on to the end of the second."""
    lead = dt / (dt + state["last_step"])
    state["sinking_rate"][:] = rate + lead * (rate - state["last_sinking_rate"])
    state["last_sinking_rate"][:], state["last_step"][...] = rate, dt
