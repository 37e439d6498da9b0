"""A hash of the code behind a kernel or a run, so that an edit is never served from a cache."""

import functools
import hashlib
import importlib.util
import re
from collections.abc import Iterator
from pathlib import Path

_ROOT = Path(__file__).parents[3]
_WATCHED = re.compile(r"nearshore\.(theory|models\.(?!_run))")
_PROSE = re.compile(r'^ *(""".*?"""|#[^\n]*)$', re.DOTALL | re.MULTILINE)
_IMPORT = re.compile(r"^ *(?:from (\S+) )?import (\([^)]*\)|.*)", re.MULTILINE)


@functools.cache
def fingerprint(module: str) -> str:
    """Return a hash of a module, and of all the models' and theory's code that it draws on.

    Docstrings and lines of comment do not count. Each file is read once in a process, so the
    hash is that of the code that runs, even if the file is edited afterwards.
    """
    found, pending = set(), {module}
    while pending:
        found |= pending
        pending = {name for each in pending for name in _imports(each)} - found
    return hashlib.sha256("".join(map(_code, sorted(found))).encode()).hexdigest()[:12]


@functools.cache
def _imports(module: str) -> set[str]:
    return set(_find_imports(module))


def _find_imports(module: str) -> Iterator[str]:
    package = module if _file(module).stem == "__init__" else module.rpartition(".")[0]
    for origin, names in _IMPORT.findall(_code(module)):
        parent = origin and importlib.util.resolve_name(origin, package)
        for name in re.findall(r"[\w.]+", re.sub(r" as \w+|#.*", "", names)):
            whole = f"{parent}.{name}".lstrip(".")
            if _WATCHED.match(whole):
                yield whole if _file(whole).exists() else parent


@functools.cache
def _code(module: str) -> str:
    path = _file(module)
    text = path.read_text("utf-8") if path.exists() else ""
    return "\n".join(filter(None, _PROSE.sub("", text).splitlines()))


@functools.cache
def _file(module: str) -> Path:
    path = _ROOT.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
