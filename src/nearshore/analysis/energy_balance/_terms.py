"""Eqs. 2.18 to 2.22 of Rijnsdorp et al. (2022), for one block of a few neighbouring cells."""

import math
from functools import cached_property

import numpy as np

from nearshore.analysis.energy_balance._fourier import product, taper, transform
from nearshore.theory.linear import GRAVITY, Array

ROUGHNESS = 4e-4
"""The paper's roughness height (m), that of smooth concrete."""

_VON_KARMAN = 0.4


def log_law_stress(u: Array, water_depth: Array, roughness: float) -> Array:
    """Return the kinematic bed stress (m²/s²) under a logarithmic profile of depth average ``u``.

    A film as thin as the roughness has no such profile, so the drag stops growing there.
    """
    profile = np.log(np.maximum(water_depth, roughness) * (30 / math.e / roughness))
    scaled = u * _VON_KARMAN / profile
    return scaled * np.abs(scaled)


class Patch:
    """One block of a few cells: the Fourier coefficients of the flow and of its products.

    The records come by (cell, time), with a halo of neighbours around the ``inner`` cells;
    ``derivative`` maps the whole patch to ∂/∂x in those. Coefficients are not yet tapered.
    """

    def __init__(self, eta: Array, u: Array, depth: Array, derivative: Array, inner: slice) -> None:
        self._derivative = derivative
        self.depth = depth[inner, None].astype(eta.dtype)
        self.eta, self.u = eta[inner], u[inner]
        self.water_depth = self.depth + self.eta
        self.signals = {"eta": transform(eta), "u": transform(u)}
        self.products = {
            ("eta", "u"): transform(eta * u),
            ("q", "u"): transform(self.water_depth * self.u * self.u),
            ("u", "u_x"): transform(self.u * (derivative @ u)),
            ("eta", "eta_x"): transform(self.eta * (derivative @ eta)),
            ("eta", "eta"): transform(self.eta * self.eta),
            ("u", "u"): transform(self.u * self.u),
        }
        self._halo_depth = depth[:, None].astype(eta.dtype)
        self._halo_q = self._halo_depth * self.signals["u"] + self.products["eta", "u"]
        self._inner = inner
        self.products["eta", "u"] = self.products["eta", "u"][inner]
        self.signals = {
            "eta": self.signals["eta"][inner],
            "u": self.signals["u"][inner],
            "q": self._halo_q[inner],
            "eta_x": self._differentiate(self.signals["eta"]),
            "u_x": self._differentiate(self.signals["u"]),
        }

    @cached_property
    def tapered(self) -> dict[str, np.ndarray]:
        """The tapered coefficients of the signals."""
        return {name: taper(signal) for name, signal in self.signals.items()}

    def transport_velocity(self, bins: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the lowest tapered coefficients of Q/d and of its gradient; zero above d = 0."""
        depth = np.where(self._halo_depth > 0, self._halo_depth, np.inf)
        velocity = taper(self._halo_q[:, :bins] / depth)
        return velocity[self._inner], self._differentiate(velocity)

    def _differentiate(self, coefficients: np.ndarray) -> np.ndarray:
        parts = coefficients.view(self._derivative.dtype)
        return (self._derivative @ parts).view(coefficients.dtype)


def nonlinear_terms(pairs: dict, third: dict) -> tuple[Array, Array]:
    """Return the nonlinear flux (Eq. 2.20) and the transfer (Eq. 2.21).

    Each is a sum of co-spectra of a product of two signals, from ``pairs``, with a ``third``.
    All are tapered coefficients, of the whole flow or of some of its bands.
    """
    eta_u, q_u = pairs["eta", "u"], pairs["q", "u"]
    flux = GRAVITY * product(eta_u, third["eta"]) + 0.5 * product(q_u, third["u"])
    advection = product(q_u, third["u_x"]) - product(pairs["u", "u_x"], third["q"])
    pressure = product(eta_u, third["eta_x"]) - product(pairs["eta", "eta_x"], third["u"])
    return flux, 0.5 * advection + 0.5 * GRAVITY * pressure


NONLINEAR_PAIRS = (("eta", "u"), ("q", "u"), ("u", "u_x"), ("eta", "eta_x"))
"""The products that `nonlinear_terms` needs."""


def spectral_terms(patch: Patch, stress: np.ndarray, stress_over_depth: np.ndarray) -> dict:
    """Return the terms by (cell, bin), given the tapered coefficients of τ and τ/D."""
    eta, u, q = (patch.tapered[name] for name in ("eta", "u", "q"))
    pairs = {pair: taper(patch.products[pair]) for pair in NONLINEAR_PAIRS}
    flux, transfer = nonlinear_terms(pairs, patch.tapered)
    spectrum = product(eta, eta)
    energy = 0.5 * GRAVITY * spectrum + 0.5 * product(q, u)
    spectrum[:, 0] = eta[:, 0].real ** 2  # the setup is energy, but it is not variance
    return {
        "spectrum": spectrum,
        "energy": energy,
        "flux_linear": GRAVITY * patch.depth * product(u, eta),
        "flux_nonlinear": flux,
        "transfer": transfer,
        "friction": -0.5 * (product(q, stress_over_depth) + product(u, stress)),
    }
