"""The tank as the run loop sees it."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from nearshore.models.base import Model, Series, State
from nearshore.models.potential_flow.flow import Flow
from nearshore.models.potential_flow.gauges import Gauges
from nearshore.models.potential_flow.incident import incident_waves
from nearshore.models.potential_flow.laplace import Laplace
from nearshore.models.potential_flow.overturning import Watch
from nearshore.models.potential_flow.plan import Plan
from nearshore.models.potential_flow.recipe import TankRecipe
from nearshore.models.potential_flow.strips import Strips, aligned
from nearshore.models.potential_flow.wavemaker import Wavemaker

_SERIES = {
    "eta": Series(("x",), "m", "surface elevation"),
    "u": Series(("x",), "m s-1", "depth-averaged velocity"),
    "pressure": Series(("x",), "Pa", "pressure above the atmosphere at the sensor"),
    "velocity": Series(("x",), "m s-1", "horizontal velocity at the sensor"),
}


class Tank(Model):
    """One realisation of a potential-flow recipe."""

    def __init__(self, recipe: TankRecipe, realisations: Sequence[int] = (0,)) -> None:
        super().__init__(recipe, realisations)
        (realisation,) = self.realisations
        self.plan = plan = Plan(recipe, incident_waves(recipe, realisation))
        self._heights = np.broadcast_to(recipe.output.sensor_height, plan.gauges.shape)
        self._variables: dict[str, None] = dict.fromkeys(("eta", *recipe.output.variables))

        grid, strips = recipe.grid, Strips(plan.nodes)
        laplace = Laplace(strips, plan.smooth_depth(), plan.dx, plan.degree, grid.tolerance)
        self._flow = Flow(laplace, plan.dt, grid.scheme, grid.smoothing, plan.retained())
        self._wavemaker = Wavemaker(plan, strips)
        self._watch = Watch(plan, strips)
        self._gauges = Gauges(laplace, (plan.gauges - plan.x[0]) / plan.dx, self._heights)

    def layout(self) -> xr.Dataset:
        """Return the gauges, their depth, and the settings that were derived from the recipe."""
        plan, x = self.plan, self.plan.gauges
        plan.warn_of_doubts()
        layout = xr.Dataset(
            {"depth": ("x", plan.depth_at(x), _in_metres("still-water depth"))},
            coords={"x": ("x", x, _in_metres("position of the gauge"))},
            attrs={
                "incident_height": plan.waves.height,
                "peak_period": plan.waves.period,
                "time_step": plan.dt,
                "polynomials": plan.degree,
            },
        )
        if self._variables.keys() & {"pressure", "velocity"}:
            layout["sensor_height"] = ("x", self._heights, _in_metres("height above the bed"))
        return layout

    def series(self) -> dict[str, Series]:
        """Describe the surface, and what else the recipe asks for."""
        return {name: _SERIES[name] for name in self._variables}

    def initial_state(self) -> State:
        """Return still water."""
        still = np.zeros(self.plan.nodes)
        return self._flow.start(still, still) | self._watch.start() | {"step": np.array(0)}

    def advance(self, state: State, samples: int, recording: bool) -> dict[str, np.ndarray]:
        """Move ``state`` on by ``samples`` intervals, and return what the gauges read."""
        state.update({name: aligned(values) for name, values in state.items()})
        series = {name: np.zeros((1, samples, self.plan.gauges.size)) for name in self._variables}
        for sample in range(samples):
            if recording:
                readings = self._read_gauges(state)
                for name, values in series.items():
                    values[0, sample] = readings[name]
            for _ in range(self.plan.steps_a_sample):
                self._step(state, recording)
        return series

    def diagnostics(self, state: State) -> xr.Dataset:
        """Return how near the waves came to overturning."""
        return self._watch.summary(state)

    def _step(self, state: State, recording: bool) -> None:
        if not self._flow.step(state):
            raise self._watch.unsolved(state)
        state["step"] += 1
        self._wavemaker.add(state["surface"], int(state["step"]))
        self._watch.inspect(state, recording)

    def _read_gauges(self, state: State) -> dict[str, np.ndarray]:
        readings = {"eta": self._gauges.eta(state["surface"])}
        if len(self._variables) > 1:
            pressure = "pressure" in self._variables
            readings |= self._gauges.interior(state["surface"], state["latest"], pressure)
        return readings


def _in_metres(long_name: str) -> dict[str, str]:
    return {"units": "m", "long_name": long_name}
