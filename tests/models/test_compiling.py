"""What we ask of Numba beyond its public interface, and that no edit is served from a cache.

If one of the first tests fails after an upgrade, that Numba has changed what
`models/_core/compiling.py` relies on. Mend that module, or keep the bound in pyproject.toml.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import nearshore
from nearshore.models._core import compiling, sources
from nearshore.models._core.compiling import LANES, largest, load, store
from nearshore.models._run.reading import MODELS, solver_code

PACKAGE = Path(nearshore.__file__).parent


def test_numba_lets_us_promise_that_arrays_do_not_overlap():
    @compiling.inner_loop
    def double(source, target):
        for n in range(source.size):
            target[n] = 2 * source[n]

    target = np.zeros(3)
    numba.njit(lambda a, b: double(a, b))(np.ones(3), target)
    code = double.inspect_llvm(double.signatures[0])
    (header,) = (line for line in code.splitlines() if line.startswith("define"))
    assert target.tolist() == [2, 2, 2]
    # Two such pointers are Numba's own, for the result and for errors.
    assert header.count("noalias") > 2, "this Numba ignores the compiler flag 'noalias'"
    assert "NRT_incref" not in code, "this Numba ignores the option '_nrt'"


def test_numba_lets_us_work_on_whole_vectors():
    @numba.njit
    def square(array):
        store(array, 0, 1, load(array, 0, 0) * load(array, 0, 0) + 1)
        return largest(load(array, 0, 1))

    array = np.zeros((1, 2, LANES), np.float32)
    array[0, 0] = np.arange(LANES)
    assert square(array) == (LANES - 1) ** 2 + 1
    assert f"<{LANES} x float>" in square.inspect_llvm(square.signatures[0])


@pytest.fixture
def copy(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__", "_bundled")
    return shutil.copytree(PACKAGE, tmp_path / "nearshore", ignore=ignored)


@pytest.fixture
def codes(copy, monkeypatch):
    """Return a function that finds each solver's hash in the copy, as a new process would."""

    def forget():
        for remembered in sources.fingerprint, sources._imports, sources._code, sources._file:
            remembered.cache_clear()

    monkeypatch.setattr(sources, "_ROOT", copy.parent)
    yield lambda: forget() or {model: solver_code(model) for model in MODELS}
    forget()


@pytest.mark.parametrize(
    ("file", "addition", "changed"),
    [
        ("models/boussinesq/_equations.py", "G = 1", {"boussinesq"}),
        ("models/nonhydrostatic/_pressure.py", "G = 1", {"nonhydrostatic"}),
        ("models/potential_flow/_kernels.py", "G = 1", {"potential_flow"}),
        ("theory/linear.py", "GRAVITY = 1", set(MODELS)),
        ("models/_core/sea.py", "G = 1", set(MODELS)),
        ("models/_core/sea.py", '# A comment.\n"""A\ndocstring."""', set()),
        ("models/_run/loop.py", "G = 1", set()),
    ],
)
def test_an_edit_discards_the_runs_of_the_solvers_that_it_touches(
    copy, codes, file, addition, changed
):
    before = codes()
    with (copy / file).open("a") as source:
        source.write(f"{addition}\n")
    assert {model for model, code in codes().items() if code != before[model]} == changed


CALLER = """
from nearshore.models._core.compiling import kernel
from .callee import value

@kernel
def twice():
    return 2 * value()

print(twice(), sum(twice.stats.cache_hits.values()))
"""
CALLEE = "from nearshore.models._core.compiling import formula\nvalue = formula(lambda: {})\n"


def test_a_read_only_install_keeps_its_kernels_until_one_that_they_call_is_edited(copy, tmp_path):
    """A file in the place of each folder stops even the superuser from writing there."""
    folder = copy / "models" / "_core"
    (folder / "caller.py").write_text(CALLER)
    for blocked in folder / "__pycache__", tmp_path / "home":
        blocked.touch()
    for package in copy / "models", copy / "theory":  # so that the script starts quickly
        (package / "__init__.py").write_text("")
    kept = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    homes = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(tmp_path / "home"))

    def run(value):
        (folder / "callee.py").write_text(CALLEE.format(value))
        return subprocess.check_output(
            [sys.executable, "-c", "import nearshore.models._core.caller"],
            env=kept | homes | {"PYTHONPATH": str(copy.parent)},
            text=True,
        ).split()

    assert [run(1), run(1), run(4)] == [["2", "0"], ["2", "1"], ["8", "0"]]
