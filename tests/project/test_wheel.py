import os
import subprocess
import sys
from pathlib import Path

import pytest

from nearshore import scorecard

ROOT = Path(__file__).parents[2]


@pytest.mark.validation
def test_the_wheel_runs_every_notebook_offline_outside_the_checkout(tmp_path):
    def python(*words, **options):
        command = [sys.executable, *map(str, words)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    python("-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    python("-m", "pip", "install", "--no-index", "--no-deps", "--target", site, wheel)

    env = os.environ | {"PYTHONPATH": str(site), "NEARSHORE_CACHE": str(tmp_path / "cache")}
    del env["NEARSHORE_MIRROR"]
    where = python("-c", "from nearshore.files import bundled; print(bundled())", env=env)
    assert Path(where.strip()).is_relative_to(site.resolve())
    python(site / "bin" / "nearshore", "run", "-o", "out", env=env)
    python(site / "bin" / "nearshore", "workshop", "lessons", env=env)

    ours = scorecard.read(tmp_path / "out" / "scorecard.csv").set_index("id")
    committed = scorecard.read(ROOT / "figures" / "scorecard.csv").set_index("id")
    measured = ["r_anglet_height_A", "r_anglet_height_B"]
    assert list(ours.index[ours.status == "not run"]) == measured
    assert ours.drop(measured).equals(committed.drop(measured))
    assert list((tmp_path / "lessons").rglob("*.ipynb"))
