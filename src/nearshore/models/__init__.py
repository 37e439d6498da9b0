"""Three wave solvers behind one run loop."""
