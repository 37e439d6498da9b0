"""The triads of a run with a peak period of 10 s, the slow and plain way."""

from itertools import product

import numpy as np
from scipy import signal

from nearshore.theory.linear import GRAVITY


def band_passed_triads(run, rate=5):
    """Appendix B as written: filter each whole signal, and sum 27 co-spectra for each term."""
    eta, u, x = run["eta"].values, run["u"].values, run["x"].values
    signals = {"eta": eta, "u": u, "q": (run["depth"].values + eta) * u}
    signals |= {f"{name}_x": np.gradient(signals[name], x, axis=1) for name in ("eta", "u")}
    frequency = np.fft.rfftfreq(len(eta), 1 / rate)[:, None] - 1e-9
    masks = {"vlf": frequency <= 0.005, "ss": frequency > 0.05}
    masks["ig"] = ~(masks["vlf"] | masks["ss"])
    parts = {
        (name, band): np.fft.irfft(mask * np.fft.rfft(values, axis=0), axis=0)
        for name, values in signals.items()
        for band, mask in masks.items()
    }
    formulas = {
        "triad_flux": [(GRAVITY, "eta", "u", "eta"), (0.5, "q", "u", "u")],
        "triad_transfer": [
            (0.5, "q", "u", "u_x"),
            (-0.5, "u", "u_x", "q"),
            (GRAVITY / 2, "eta", "u", "eta_x"),
            (-GRAVITY / 2, "eta", "eta_x", "u"),
        ],
    }
    sums = {}
    for name, formula in formulas.items():
        for bands, (factor, *members) in product(product(masks, repeat=3), formula):
            a, b, c = (parts[pair] for pair in zip(members, bands, strict=True))
            _, cross = signal.csd(a * b, c, fs=rate, nperseg=400 * rate, axis=0)
            key = name, "vlf" if "vlf" in bands else "_".join(sorted(bands))
            sums[key] = sums.get(key, 0) + factor * cross.real.T
    return sums
