"""Typed functions on objects in memory, from a bearing's spec to its solved tables.

    model = build_bearing(spec, store)         # mesh, sleeve, adjustment and gap function
    results = solve_points(model, points)      # status, warnings and every quantity
    tables = solve_spindle(build_spindle(spindle_spec, models), case)

The workflow's steps, the Python interface, the search, the sizing and the tests all call these.
Nothing here writes a file.
"""
