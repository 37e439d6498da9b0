"""Readers of logger files and of other models' output, into the conventions of the package."""
