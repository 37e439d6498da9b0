import io
import warnings

import numpy as np
import PIL.Image
import pytest
import xarray as xr

from nearshore.errors import InputError, NearshoreWarning
from nearshore.plots.style import subplots
from nearshore.workshop import animate, explore


def draw(level):
    if level > 2:
        raise InputError("Too high.")
    if level > 1:
        warnings.warn("Rather high.", NearshoreWarning, stacklevel=1)
    figure, axes = subplots(height=1, width=2)
    axes.plot([0, level])
    return figure


def test_a_slider_redraws_and_shows_doubts_and_refusals():
    slider, picture, note = explore(draw, level=("Level (m)", 1, 0, 3, 0.5)).children
    first = bytes(picture.value)
    slider.value = 2
    second = bytes(picture.value)
    assert second != first and note.value == "Rather high."
    slider.value = 3
    assert bytes(picture.value) == second and "Too high." in note.value
    slider.value = 1
    assert bytes(picture.value) == first and not note.value


def travelling_wave():
    time, x = (
        xr.DataArray(np.arange(50) / 12.5, dims="time"),
        xr.DataArray(np.arange(40.0), dims="x"),
    )
    return xr.Dataset({"eta": np.cos(time - x / 4), "depth": 3 + 0 * x}, {"time": time, "x": x})


def test_an_animation_moves_and_plays_at_the_speed_asked_for():
    film = PIL.Image.open(io.BytesIO(animate(travelling_wave(), speed=2).data))
    assert film.n_frames * film.info["duration"] == 2000
    first = np.array(film.convert("RGB"))
    film.seek(12)
    assert (np.array(film.convert("RGB")) != first).any(axis=-1).mean() > 0.05


def test_an_animation_needs_a_line_of_gauges():
    with pytest.raises(InputError, match="without gauges"):
        animate(travelling_wave().isel(x=0))
