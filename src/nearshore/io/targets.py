"""Refuse outputs that cannot be written, or that would replace an input, before any long work."""

from collections.abc import Iterable
from pathlib import Path

from nearshore.errors import InputError
from nearshore.files import PathLike, check_writable


def check_targets(
    inputs: Iterable[PathLike], outputs: Iterable[PathLike | None], plot: PathLike | None = None
) -> None:
    """Check that ``outputs`` and ``plot`` are writable, and differ from all the other files."""
    taken = {Path(path).resolve() for path in inputs}
    for path in filter(None, [*outputs, plot]):
        if (target := check_writable(path).resolve()) in taken:
            raise InputError(f"{path} is also an input or another output. Give it another name.")
        taken.add(target)
    if plot is not None and Path(plot).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"Cannot draw to {Path(plot).name}. End its name in .png, .pdf or .svg.")
