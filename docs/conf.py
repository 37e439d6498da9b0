"""Sphinx settings. Nothing here, and nothing in the built site, needs a network."""

import sys
from pathlib import Path

from nearshore import __version__

sys.path.insert(0, str(Path(__file__).parent / "scripts"))
import reference_pages

reference_pages.write_all(Path(__file__).parent / "generated")

project = "nearshore"
author = "The nearshore developers"
copyright = "2026, the nearshore developers"
release = __version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_click",
    "sphinx-mathjax-offline",
]
exclude_patterns = ["scripts", "generated/*.md"]
default_role = "code"

myst_enable_extensions = ["amsmath", "dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the notebooks are committed executed, and nbval keeps them true

autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "nearshore"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_sourcelink = False
