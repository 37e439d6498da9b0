"""Wave theory as plain functions on NumPy arrays, in SI units."""
