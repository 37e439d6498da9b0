"""The split of the nonlinear terms among triads (Eqs. 3.2 to 3.7 of Rijnsdorp et al. 2022).

Sea-swell here means all above the infragravity band, and very low frequencies include the mean.

The paper band-passes every signal at the full rate. But a product with a slow member holds, up to
a frequency f, only components up to f plus the top of the infragravity band. So those products are
exact on a far coarser grid in time, and the product of two sea-swell members is what they leave
of the whole.
"""

import numpy as np
from scipy import fft

from nearshore.analysis.energy_balance._fourier import Blocks, taper, transform
from nearshore.analysis.energy_balance._terms import Patch, nonlinear_terms
from nearshore.theory.linear import Array

TRIADS = ("ig_ig_ig", "ig_ig_ss", "ig_ss_ss", "ss_ss_ss", "vlf")
PAIRS = ("ig_ig", "ig_ss", "ss_ss", "vlf")
_MEMBERS = ("ig", "ss", "vlf")


def _triad_of(pair: str, member: str) -> str:
    bands = sorted([*pair.split("_"), member])
    return "vlf" if "vlf" in bands else "_".join(bands)


# Whether a pair and a third member make up a triad, by (triad, pair, member).
_BELONGS = np.array(
    [[[_triad_of(p, m) == triad for m in _MEMBERS] for p in PAIRS] for triad in TRIADS], float
)


class BandSplit:
    """A patch's lowest ``bins`` tapered coefficients, split among the bands.

    ``signals`` are by (member, cell, bin) and ``products`` by (pair, cell, bin). Both hold one
    bin more than was asked for, which the taper has spoilt.
    """

    def __init__(self, patch: Patch, blocks: Blocks, bins: int) -> None:
        slow = blocks.bins["ig"].stop
        kept = min(bins + 1, blocks.frequency.size)
        needed = min(kept + slow, blocks.frequency.size)
        size = min(2 * fft.next_fast_len(needed, real=True), blocks.size)

        masks = np.zeros((len(_MEMBERS), 1, needed), dtype=bool)
        for mask, band in zip(
            masks, [blocks.bins["ig"], slice(slow, None), blocks.bins["vlf"]], strict=True
        ):
            mask[:, band] = True
        parts = {name: masks * signal[:, :needed] for name, signal in patch.signals.items()}
        series = {name: fft.irfft(part, size, norm="forward") for name, part in parts.items()}

        self.signals = {name: taper(part[..., :kept]) for name, part in parts.items()}
        self.products = {
            (a, b): taper(_split_product(series[a], series[b], whole[:, :kept]))
            for (a, b), whole in patch.products.items()
        }


def _split_product(a: Array, b: Array, whole: np.ndarray) -> np.ndarray:
    """Return the coefficients of a product by pair, from its factors' bands and its ``whole``."""
    (a_ig, a_ss, a_vlf), (b_ig, b_ss, b_vlf) = a, b
    with_vlf = a_vlf * (b_ig + b_ss + b_vlf) + (a_ig + a_ss) * b_vlf
    slow = transform(np.array([a_ig * b_ig, a_ig * b_ss + a_ss * b_ig, with_vlf]))
    ig_ig, ig_ss, vlf = slow[..., : whole.shape[-1]]
    return np.array([ig_ig, ig_ss, whole - ig_ig - ig_ss - vlf, vlf])


def triad_terms(split: BandSplit) -> tuple[Array, Array]:
    """Return the nonlinear flux and the transfer by (triad, cell, bin)."""
    pairs = {name: values[:, None] for name, values in split.products.items()}
    flux, transfer = nonlinear_terms(pairs, split.signals)
    return np.tensordot(_BELONGS, flux), np.tensordot(_BELONGS, transfer)


def surface_moments(patch: Patch, blocks: Blocks) -> tuple[Array, Array]:
    """Return the variance of the surface by (band, cell), and its third moments by (triad, cell).

    The third moments are complex: those of the surface, plus i times those of its Hilbert
    transform (Elgar and Guza 1985). Single precision is ample for a shape, and twice as fast.
    """
    coefficients = patch.signals["eta"]
    parts = np.zeros((2, 2, *coefficients.shape), np.complex64)
    for band, bins in enumerate([blocks.bins["ig"], slice(blocks.bins["ig"].stop, None)]):
        parts[0, band, :, bins] = coefficients[:, bins]
        parts[1, band, :, bins] = -1j * parts[0, band, :, bins]
    series = fft.irfft(parts, norm="forward")
    squares = series * blocks.window.astype(np.float32)
    squares *= squares
    cubes = np.vecdot(squares[:, :, None], series[:, None]) / blocks.size
    # By (squared band, other band), these come in the order of TRIADS.
    third = (cubes[0] + 1j * cubes[1]).reshape(4, -1)
    return squares[0].mean(axis=-1), third


def normalise_moments(variance: Array, third: np.ndarray) -> np.ndarray:
    """Return skewness + i asymmetry of each triad: its moment over its members' deviations."""
    ig, ss = np.sqrt(variance)
    scale = np.array([ig**3, ig**2 * ss, ig * ss**2, ss**3])
    return np.divide(third, scale, out=np.full_like(third, np.nan), where=scale > 0)
