"""Nonlinear nearshore waves: four papers reproduced, with tools for your own records."""

__version__ = "0.1.0"
