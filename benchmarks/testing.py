"""What `make test` runs, beside the same in the first release.

Run the tests once in each checkout beforehand, so that neither has to compile its solvers.
"""

import re
import sys
from pathlib import Path

from harness import run_alone, show

PYTEST = [sys.executable, "-m", "pytest", "-q", "-m", "not validation"]
WORKERS = ["--numprocesses", "auto", "--maxprocesses", "4", "--dist", "worksteal"]


def run(checkout: Path) -> tuple[float, float, str]:
    """Return the time (s), the memory (MB) and the number of tests that passed."""
    command = ["env", f"PYTHONPATH={checkout / 'src'}", *PYTEST, *WORKERS]
    seconds, megabytes, output = run_alone(command, checkout)
    return seconds, megabytes, re.findall(r"(\d+) passed", output)[-1]


def measure(peer: Path | None = None) -> list[dict]:
    seconds, megabytes, count = run(Path(__file__).parents[1])
    row: dict = {"case": "`make test`", "ours": f"{seconds:.0f} s for {count} tests"}
    if peer:
        before, _, count = run(peer)
        row |= {"peer": f"the first release: {before:.0f} s for {count} tests"}
        row |= {"ratio": f"{before / seconds:.2f}×", "speed": before / seconds}
        row |= {"work": "The tests", "against": "the first release", "megabytes": megabytes}
    return [row]


if __name__ == "__main__":
    show(measure(Path(sys.argv[1]).resolve() if sys.argv[1:] else None))
