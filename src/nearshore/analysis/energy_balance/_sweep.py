"""One pass through a transect, averaging the terms over its blocks."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from nearshore.analysis.energy_balance import _rivals, _terms, _triads
from nearshore.analysis.energy_balance._fourier import Blocks, mean_of, taper, transform
from nearshore.analysis.energy_balance._transect import Tile, Transect, split, within
from nearshore.progress import progress_bar
from nearshore.theory.linear import Array

# The samples in a patch: few enough for its arrays to stay in the processor's cache.
_PATCH = 128_000


class Sweep:
    """The terms of a transect, not yet scaled to densities.

    ``means`` holds averages over all blocks, with the cells on the last axis but one. ``by_block``
    holds infragravity integrals by (block, term, cell), for the bootstrap: the flux, the transfer,
    the friction and then the transfer of each triad.
    """

    def __init__(
        self, transect: Transect, blocks: Blocks, triad_bins: int, roughness: float
    ) -> None:
        self._transect, self._blocks = transect, blocks
        self._triad_bins, self._roughness = triad_bins, roughness
        self.means: dict[str, np.ndarray] = {}
        count = transect.realisations * blocks.count
        self.by_block = np.zeros((count, 3 + len(_triads.TRIADS), transect.x.size))

        # Weights that give the least-squares trend of a term through the blocks of a record.
        time = (np.arange(blocks.count) - (blocks.count - 1) / 2) * blocks.step / blocks.rate
        self._trend = time / np.mean(time**2) if blocks.count > 1 else np.full(1, np.nan)

    def run(self, progress: bool) -> None:
        """Go through every block of every cell."""
        count, _, cells = self.by_block.shape
        with progress_bar(count * cells, "Energy balance") as bar:
            for slab in self._transect.slabs(self._blocks.step):
                self._run_slab(slab, bar.update if progress else lambda _: None)
        for total in self.means.values():
            total /= count

    def _run_slab(self, slab: slice, advance: Callable[[int], object]) -> None:
        transect = self._transect
        patches = split(slab, max(_PATCH // self._blocks.size, 4))
        halos = [transect.with_halo(cells) for cells in patches]
        derivatives = [
            transect.derivative[cells, halo].toarray().astype(transect.precision)
            for cells, halo in zip(patches, halos, strict=True)
        ]
        read = transect.with_halo(slab)
        for block, halves in enumerate(self._halves(read)):
            for cells, halo, derivative in zip(patches, halos, derivatives, strict=True):
                eta, u = (_join(halves, name, within(halo, read)) for name in ("eta", "u"))
                patch = _terms.Patch(eta, u, transect.depth[halo], derivative, within(cells, halo))
                stress = None
                if transect.has_stress:
                    stress = _join(halves, "bed_stress", within(cells, read))
                self._add(block, cells, self._evaluate(patch, stress))
            advance(slab.stop - slab.start)

    def _halves(self, cells: slice) -> Iterator[tuple[Tile, Tile]]:
        """Yield the two halves of each block, so that no sample is read twice."""
        step = self._blocks.step
        for member in range(self._transect.realisations):
            stop = (self._blocks.count + 1) * step
            yield from pairwise(self._transect.tiles(member, cells, step, stop))

    def _evaluate(self, patch: _terms.Patch, stress: Array | None) -> dict[str, np.ndarray]:
        blocks = self._blocks
        water_depth = np.maximum(patch.water_depth, self._transect.dry_depth)
        if stress is None:
            stress = _terms.log_law_stress(patch.u, water_depth, self._roughness)
        drag, drag_over_depth = taper(transform(stress)), taper(transform(stress / water_depth))
        terms = _terms.spectral_terms(patch, drag, drag_over_depth)

        bands = _triads.BandSplit(patch, blocks, self._triad_bins)
        flux, transfer = _triads.triad_terms(bands)
        long_waves = _rivals.LongWaves(patch, bands, drag, blocks)
        variance, third = _triads.surface_moments(patch, blocks)
        return terms | {
            "triad_flux": flux[..., : self._triad_bins],
            "triad_transfer": transfer[..., : self._triad_bins],
            "rivals": _rivals.rival_terms(long_waves),
            "directions": _rivals.directional_fluxes(long_waves),
            "setup": mean_of(patch.tapered["eta"])[:, None],
            "variance": variance[..., None],
            "third_moment": third[..., None],
        }

    def _add(self, block: int, cells: slice, terms: dict[str, np.ndarray]) -> None:
        terms["tendency"] = float(self._trend[block % self._blocks.count]) * terms["energy"]
        for name, values in terms.items():
            if name not in self.means:
                shape = (*values.shape[:-2], self._transect.x.size, values.shape[-1])
                self.means[name] = np.zeros(shape, np.result_type(values, np.float64))
            self.means[name][..., cells, :] += values

        integrate = self._blocks.infragravity
        self.by_block[block, :, cells] = [
            integrate(terms["flux_linear"]) + integrate(terms["flux_nonlinear"]),
            integrate(terms["transfer"]),
            integrate(terms["friction"]),
            *integrate(terms["triad_transfer"]),
        ]


def _join(halves: tuple[Tile, Tile], name: str, cells: slice) -> Array:
    """Return one block of a variable by (cell, time), contiguous in time."""
    first, second = (getattr(half, name)[:, cells].T for half in halves)
    joined = np.empty((first.shape[0], 2 * first.shape[1]), first.dtype)
    return np.concatenate([first, second], axis=1, out=joined)
