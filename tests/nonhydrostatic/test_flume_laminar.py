import numpy as np
import pytest

from nearshore.models.nonhydrostatic._laminar import MEANS, StokesLayer


def test_the_layer_damps_each_frequency_as_stokes_solution_does():
    layer, dt = StokesLayer(viscosity=1e-6, period=2.0), 0.02
    omega = np.pi * np.array([0.02, 0.1, 0.3, 1, 3])
    means, work = np.zeros((MEANS, omega.size)), []
    for time in np.arange(0, 300, dt):
        u = np.cos(omega * time)
        work.append(u * (layer.resistance * u - layer.recall(u, means, dt)))
    in_phase = 2 * np.mean(work[-round(100 / dt) :], axis=0)
    assert in_phase == pytest.approx(np.sqrt(1e-6 * omega / 2), rel=0.04)
