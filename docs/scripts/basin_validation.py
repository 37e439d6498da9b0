"""Draw the figures of the basin's page and print its numbers, from the cases of its tests."""

import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tests"))

from support import basin_cases as cases  # noqa: E402
from support import basin_theory as theory  # noqa: E402

from nearshore import datasets  # noqa: E402
from nearshore.plots import style  # noqa: E402
from nearshore.theory.linear import GRAVITY  # noqa: E402

AMPLITUDE = 0.0232  # m, incident on Berkhoff's shoal


def draw_theory(folder):
    figure, (speed, nodes, current) = style.subplots(1, 3, height=3.2)

    def over_exact(kh, period):
        return 2 * np.pi / period / np.sqrt(GRAVITY / theory.DEPTH * kh * np.tanh(kh))

    kh = np.linspace(0.1, 3.2)
    speed.plot(kh, 100 * (over_exact(kh, theory.period_of(kh)) - 1), "k", label="the equations")
    points = []
    for kh, direction in (0.5, 0), (1, 0), (2, 0), (3, 0), (1, 30), (1.5, -45):
        error = theory.plane_wave(kh, direction)
        print(f"kh {kh}, {direction}°:", *(f"{name} {value:.4f}" for name, value in error.items()))
        found = kh * (1 + error["wavenumber"])
        points.append((found, 100 * (over_exact(found, theory.period_of(kh)) - 1)))
    speed.plot(*np.transpose(points), "o", label="simulated")
    speed.set(title="Phase speed", xlabel="kh", ylabel="Departure from linear theory (%)")

    y, simulated, exact = theory.crossing_waves(folder)
    nodes.plot(y, exact, "k", label="exact")
    nodes.plot(y, simulated, ".", label="simulated")
    nodes.set(title="Two waves at ±30°", xlabel="y (m)", ylabel="Amplitude over that of one")
    nodes.set_ylim(0, 2.6)
    print(f"nodal pattern: {float(abs(simulated - exact).max()):.3f}")
    print("mass, flooded:", theory.closed_basin())

    balance = cases.longshore_balance()
    current.plot(balance.x, balance.height, label="height (m)")
    current.plot(balance.x, balance.current, "--", label="current (m/s)")
    current.set(title="A plane beach, simulated", xlabel="x (m)", ylabel="Height, current")
    current.set_ylim(0, 1.7)
    print(f"stress over Sxy: {float(balance.stress.integrate('x') / balance.radiation):.3f}")
    for panel in speed, nodes, current:
        panel.legend(loc="upper left")
    return figure


def draw_laboratory(folder):
    figure, (plan, match, beach) = style.subplots(1, 3, height=3.4, width_ratios=[1.2, 1, 1])
    data, run = datasets.load("berkhoff"), cases.berkhoff(folder)
    amplitude = run.hrms.sel(y=slice(10)) / (2 * AMPLITUDE)
    image = plan.pcolormesh(amplitude.x, amplitude.y, amplitude, vmin=0, vmax=2.4)
    plan.plot(data.x, data.y, "w.", markersize=1.5)
    plan.set(title="Berkhoff's shoal, and the gauges", xlabel="x (m)", ylabel="y (m)")
    figure.colorbar(image, label="Simulated amplitude over the incident one")
    match.plot([0, 2.4], [0, 2.4], "k", linewidth=0.7)
    match.plot(data.amplitude / AMPLITUDE, amplitude.interp(x=data.x, y=data.y), ".")
    match.set(title="Amplitudes at the gauges", xlabel="Measured", ylabel="Simulated")
    print(f"Berkhoff: {cases.amplitude_error(run, data):.3f}")

    data = datasets.load("hansen_svendsen")
    beach.plot(data.x, 100 * data.height, "ko", label="measured")
    for dx in 0.05, 0.025:
        run = cases.hansen_svendsen(dx).sel(x=slice(11.5))
        beach.plot(run.x, 100 * run.hrms, label=f"simulated, {100 * dx:g} cm")
        print(f"Hansen–Svendsen, dx {dx}: {cases.height_error(run, data):.1%}")
    beach.set(title="Hansen and Svendsen", xlabel="x (m)", ylabel="Wave height (cm)")
    beach.legend(loc="upper left")

    pair = cases.mase_kirby(folder, datasets.load("mase_kirby"))
    measured, simulated = (pair.sel(source=source) for source in pair.source)
    error = np.sqrt(((simulated - measured) ** 2).mean())
    print(f"Mase–Kirby: Hm0 {float(error.hm0 / measured.hm0.mean()):.1%},", end=" ")
    print(*(f"{name} {float(error[name]):.3f}" for name in ("skewness", "asymmetry")))
    return figure


if __name__ == "__main__":
    for name, draw in {"theory": draw_theory, "laboratory": draw_laboratory}.items():
        with tempfile.TemporaryDirectory() as scratch:
            style.save(draw(Path(scratch)), ROOT / "docs" / "figures" / f"basin_{name}.png")
