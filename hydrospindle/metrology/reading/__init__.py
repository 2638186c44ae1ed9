"""Read measurement tables. Nothing here imports SciPy or pandas, so planning a run can use it."""
