"""Run as nbval's kernel starts. nbval compares no picture, so each figure is built but not painted.

The tests of each notebook with other parameters paint them all, and so does that of the wheel.
"""

from nearshore._startup import hurry

hurry()

from nearshore.plots import style  # noqa: E402

style.png = lambda figure, blank=style.png(style.Figure((1, 1))): blank  # noqa: B008
