"""Draw the validation figures of docs/models/potential_flow.md, and print their numbers."""

import sys
from pathlib import Path

import numpy as np

from nearshore import datasets
from nearshore.plots import style
from nearshore.theory.linear import group_speed

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tests"))

from support import tank_cases as cases  # noqa: E402

SCHEMES = {"ssp_rk3": "SSP-RK3", "rk4": "RK4"}


def convergence(by_degree, by_nodes):
    degrees, nodes = np.array([4, 7, 10, 13]), 2 ** np.arange(5, 10)
    errors = [cases.exact_error(1024, degree) for degree in degrees]
    by_degree.semilogy(degrees, errors, "o-")
    by_degree.set(title="(a) Exact potential, 1,024 nodes", xlabel="Highest degree", xticks=degrees)
    print("by degree", np.array(errors))
    errors = np.array([cases.exact_error(count, 13) for count in nodes])
    by_nodes.loglog(nodes, errors, "o-", label="tank")
    by_nodes.loglog(nodes, 4 * errors[0] * (nodes / nodes[0]) ** -4.0, "k--", label="fourth order")
    by_nodes.set(title="(b) Exact potential, degree 13", xlabel="Nodes")
    by_nodes.set_xticks(nodes, map(str, nodes))
    by_nodes.set_xticks([], minor=True)
    by_nodes.legend()
    for axes in (by_degree, by_nodes):
        axes.set_ylabel(r"Largest relative error of $\tilde w$")
    print("orders", np.log2(errors[:-1] / errors[1:]))
    print("single precision", cases.exact_error(512, 10, dtype=np.float32))


def conservation(shapes, energies):
    for scheme, name in SCHEMES.items():
        for height, depth, length in ((0.1, 0.5, 1.0), (0.5, 1.0, 8.0)):
            wave = cases.steady_wave(height, depth, length, scheme)
            print(name, height, f"shape {wave['shape']:.3%}, speed {wave['speed']:.4%}")
            if scheme == "ssp_rk3":
                shapes.plot(wave["x"] / length, wave["exact"] / height, "k", linewidth=0.7)
                label = f"H/h = {height / depth:g}, L/h = {length / depth:g}"
                shapes.plot(wave["x"] / length, wave["final"] / height, ".", label=label)
        change = 100 * (cases.sloshing_energy(scheme) - 1)
        energies.plot(change, label=name)
        print(name, f"energy {np.abs(change).max():.4f}%")
    shapes.set(title="(c) Steady waves after 50 periods; lines are exact")
    shapes.set(xlabel="$x/L$", ylabel=r"$\eta/H$")
    energies.set(title="(d) A closed tank", xlabel="Periods", ylabel="Change of energy (%)")
    shapes.legend()
    energies.legend()


def submerged_bar():
    laboratory = datasets.load("submerged_bar")
    x, period = np.union1d(np.arange(20, 43, 0.25), laboratory.x), cases.BAR["waves"]["period"]
    at_gauges, amplitude = np.isin(x, laboratory.x), cases.BAR["waves"]["height"] / 2
    measured = cases.bar_amplitudes(laboratory) / amplitude
    tank = cases.bar_amplitudes(cases.bar_run("potential_flow", x)) / amplitude
    flume = cases.bar_run("nonhydrostatic", x, physics={"friction": "none"})
    flume = cases.bar_amplitudes(flume) / amplitude
    finer = cases.bar_run("potential_flow", laboratory.x.values, grid={"dx": 0.0125})
    figure, panels = style.subplots(1, 3, height=3.2, sharey=True)
    for n, axes in enumerate(panels):
        axes.axvspan(26, 37, color=style.SAND, alpha=0.5, linewidth=0, label="the bar")
        axes.plot(x, tank[:, n], label="tank (simulated)")
        axes.plot(x, flume[:, n], "--", label="flume without friction (simulated)")
        axes.plot(laboratory.x, measured[:, n], "ko", label="measured")
        axes.set(title=f"Harmonic {n + 1}", xlabel="$x$ (m)")
    panels[0].set_ylabel("Amplitude over the incident one")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    others = {"measured": measured, "flume": flume[at_gauges]}
    for name, other in (others | {"half dx": cases.bar_amplitudes(finer) / amplitude}).items():
        error = tank[at_gauges] - other
        rms = np.sqrt(np.mean(error**2, axis=0))
        print(name, "rms", rms, "all", np.sqrt(np.mean(rms**2)), "largest", np.abs(error).max())
    speeds = group_speed(np.arange(1, 4) / period, 0.4)
    for name, values in (("measured", measured), ("tank", tank[at_gauges])):
        flux = values**2 @ speeds
        print(name, "flux behind the bar over that before it", flux[-3:].mean() / flux[:2].mean())
    return figure


if __name__ == "__main__":
    figure, panels = style.subplots(2, 2, height=5.8)
    convergence(*panels[0])
    conservation(*panels[1])
    style.save(figure, ROOT / "docs/figures/potential_flow_exact.png")
    style.save(submerged_bar(), ROOT / "docs/figures/potential_flow_bar.png")
