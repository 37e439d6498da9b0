"""Draw the figures of the flume's page and print its numbers, from the cases of its tests.

Name some of the sections (theory, bar, breaking, globex) to run only those. The last takes
twenty minutes.
"""

import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tests"))

from support import flume_cases as cases  # noqa: E402
from support import flume_theory as theory  # noqa: E402

from nearshore import datasets  # noqa: E402
from nearshore.plots import style  # noqa: E402


def compare(panel, values, colour=0, label="", scale=1.0):
    """Draw the measured values as dots and the simulated ones as a line."""
    along = values[next(dim for dim in values.dims if dim != "source")]
    for source, look in ("measured", "o"), ("simulated", "-"):
        shown = scale * values.sel(source=source)
        panel.plot(along, shown, look, color=style.COLOURS[colour], label=f"{label}{source}")


def draw_theory():
    figure, (speed, order) = style.subplots(1, 2, height=3.0)
    for layers, khs in (
        (1, [0.3, 1, 1.5, 2]),
        (2, [0.3, 1, 2, 3, 4, 4.9]),
        (3, [0.3, 1, 2, 4, 6, 7]),
    ):
        error = [100 * (theory.phase_speed_ratio(kh, layers) - 1) for kh in khs]
        speed.plot(khs, error, "o-", label=f"{layers} layer{'s' * (layers > 1)}")
        print(f"{layers} layers, error of phase speed (%) at kh {khs}:", np.round(error, 2))
    speed.axhspan(-1, 1, color="0.92", label="±1%")
    speed.set(xlabel="kh", ylabel="Error of phase speed (%)", title="50 cells a wavelength")
    speed.legend()
    sizes, changes = np.array([0.2, 0.1, 0.05]), theory.convergence()
    order.loglog(sizes, changes, "o", label="simulated")
    order.loglog(sizes, changes[-1] * (sizes / sizes[-1]) ** 2, "--", label="second order")
    order.set(
        xlabel="Cell size (m)", ylabel="Change on halving it (m, rms)", title="A hump on a slope"
    )
    order.set_xticks(sizes, sizes)
    order.set_xticks([], minor=True)
    order.legend()
    print("orders:", np.log2(changes[:-1] / changes[1:]).round(2))
    for kh in 0.1, 0.4, 1.0:
        print(f"reflection at kh {kh}: {theory.wavemaker_reflection(kh):.1%}")
    print(f"solitary runup: {theory.solitary_runup(0.0185, 1 / 19.85):.4f} m")
    return figure


def draw_bar():
    amplitude = cases.submerged_bar(datasets.load("submerged_bar")).amplitude
    figure, panels = style.subplots(1, 3, height=2.6, sharey=True)
    for i, name in enumerate(["First", "Second", "Third"]):
        compare(panels[i], amplitude.isel(harmonic=i), scale=1000)
        panels[i].axvspan(32, 34, color="0.92", label="crest of the bar")
        panels[i].set(xlabel="x (m)", title=f"{name} harmonic")
        print(f"{name} harmonic: {cases.rms_error(amplitude.isel(harmonic=i)) / 0.01:.1%}")
    panels[0].set_ylabel("Amplitude (mm)")
    panels[2].legend(loc="upper left")
    return figure


def draw_breaking():
    figure, ((height, setup), (hm0, shape)) = style.subplots(2, 2, height=5.4)
    data = datasets.load("hansen_svendsen")
    for panel, name in (height, "height"), (setup, "setup"):
        panel.plot(data.x, 100 * data[name], "ko", label="measured")
    for layers in 3, 10:
        pair = cases.hansen_svendsen(data, grid={"layers": layers})
        for panel, name in (height, "height"), (setup, "setup"):
            values = 100 * pair[name].sel(source="simulated")
            panel.plot(pair.x, values, label=f"simulated, {layers} layers")
        print(f"Hansen–Svendsen, {layers} layers: {cases.relative_error(pair.height):.1%}")
    for dx in 0.05, 0.02, 0.0125:
        pair = cases.hansen_svendsen(data, grid={"dx": dx})
        print(f"Hansen–Svendsen, dx {dx}: {cases.relative_error(pair.height):.1%}")
    for panel, label in (height, "Wave height (cm)"), (setup, "Set-up (cm)"):
        panel.set(xlabel="Distance from the toe (m)", ylabel=label, title="Hansen and Svendsen")
    pair = cases.mase_kirby(datasets.load("mase_kirby"))
    compare(hm0, pair.hm0, scale=100)
    compare(shape, pair.skewness, 0, "skewness, ")
    compare(shape, pair.asymmetry, 1, "asymmetry, ")
    for panel, label in (hm0, "Hm0 (cm)"), (shape, "Skewness, asymmetry"):
        panel.set(xlabel="Depth (m)", ylabel=label, title="Mase and Kirby", xlim=(0.49, 0))
    for panel in height, hm0, shape:
        panel.legend()
    print(f"Mase–Kirby: Hm0 {cases.relative_error(pair.hm0):.1%},", end=" ")
    print(*(f"{name} {cases.rms_error(pair[name]):.3f}" for name in ("skewness", "asymmetry")))
    return figure


def draw_globex():
    figure, panels = style.subplots(1, 2, height=3.0)
    for panel, test in zip(panels, ["A2", "A3"], strict=True):
        pair = cases.globex(test, cases.globex_heights(test))
        archived = cases.globex(test, datasets.load(f"globex_{test.lower()}"))
        for colour, band in enumerate(["sea_swell", "infragravity"]):
            heights = pair[f"{band}_height"]
            compare(panel, heights, colour, f"{band.replace('_', '-')}, ", scale=100)
            other = archived[f"{band}_height"]
            panel.plot(
                other.x, 100 * other.sel(source="simulated"), ":", color=style.COLOURS[colour]
            )
            errors = cases.relative_error(heights), cases.relative_error(other)
            print(f"GLOBEX {test}, {band}: {errors[0]:.1%}; the archive {errors[1]:.1%}")
        panel.set(xlabel="x (m)", ylabel="Significant height (cm)", title=f"GLOBEX {test}")
        panel.set_ylim(0)
    panels[0].plot([], [], "k:", label="the archive, simulated")
    panels[0].legend(loc="center left")
    return figure


SECTIONS = {
    "theory": draw_theory,
    "bar": draw_bar,
    "breaking": draw_breaking,
    "globex": draw_globex,
}

if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        style.save(SECTIONS[section](), ROOT / "docs" / "figures" / f"flume_{section}.png")
