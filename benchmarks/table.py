"""Runs the benchmarks, and writes the table of docs/performance.md. Run nothing else meanwhile."""

import argparse
import importlib
import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from harness import ONE_THREAD, show

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"
MARK = "<!-- benchmarks/table.py writes all that follows. -->\n"
COLUMNS = ("case", "ours", "peer", "ratio", "memory", "accuracy")
TOPICS = {
    "flume": "Flume",
    "tank": "Potential-flow tank",
    "basin": "Boussinesq basin",
    "reconstruction": "Reconstruction",
    "deployment": "Deployments",
    "balance": "Energy balance",
    "run_loop": "Starting, workers and archives",
}


def line(cells) -> str:
    return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |\n"


def heading(topic: str) -> str:
    return line([f"**{TOPICS[topic]}**"] + [""] * (len(COLUMNS) - 1))


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = found[1] if found else platform.processor()
    vectors = " with AVX-512" if found and "avx512f" in found.string else ""
    return (
        f"{processor}{vectors}, {os.cpu_count()} cores; {platform.system()}, Python "
        f"{platform.python_version()}, NumPy {version('numpy')}, Numba {version('numba')}."
    )


def replace(topic: str, rows: list[dict[str, str]]) -> None:
    """Write one topic's rows, and keep those of the others if they are from the same hardware."""
    prose, _, old = PAGE.read_text("utf-8").partition(MARK)
    top = f"\nHardware: {hardware()}\n\n"
    top += line(name.capitalize() for name in COLUMNS) + line(["---"] * len(COLUMNS))
    parts = re.split(r"(?m)^(?=\| \*\*)", old) if old.startswith(top) else []
    kept = {name: part for name in TOPICS for part in parts if part.startswith(heading(name))}
    kept[topic] = heading(topic) + "".join(line(row.get(c, "") for c in COLUMNS) for row in rows)
    PAGE.write_text(prose + MARK + top + "".join(kept.get(name, "") for name in TOPICS), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--swash", type=Path, help="a SWASH executable, the flume's peer")
    parser.add_argument("--funwave", type=Path, help="a FUNWAVE-TVD executable, the basin's peer")
    parser.add_argument("--only", nargs="+", choices=TOPICS, default=TOPICS, help="topics to redo")
    options = parser.parse_args()
    peers = {"flume": options.swash, "basin": options.funwave}
    os.environ.update(ONE_THREAD)  # before any benchmark imports NumPy or Numba
    for topic in options.only:
        peer = peers.get(topic)
        rows = importlib.import_module(topic).measure(peer and peer.resolve())
        show(rows)
        replace(topic, rows)


if __name__ == "__main__":
    main()
