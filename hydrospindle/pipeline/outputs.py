"""The names of what the jobs write."""

from collections.abc import Iterable

# No study's name starts with a dot, or ends in .html.
SHARED = ".shared"
COMPARISON = "comparison.html"
STUDY_COPY, INPUTS = "study.as-run.yaml", "inputs.as-run"
REPORT, PROVENANCE, OUTDATED = "report.html", "provenance.json", "outdated"

SPINDLE_TABLES = (
    "summary",
    "supports",
    "compliance",
    "deflection",
    "modes",
    "response",
    "mode_shapes",
    "span",
    "lobes",
)
ORBIT_TABLES = ("error_motion", "orbit", "orbit_spectrum", "part")

# What each rule leaves for the user, in the folder of its study or bearing.
RESULTS = {
    "record_study": (STUDY_COPY, INPUTS),
    "fit_gap": ("gap.json",),
    "size_restrictors": ("restrictors.csv",),
    "tabulate_points": ("points.csv", "stability.csv"),
    "tabulate_coupling": ("coupling.csv",),
    "find_capacity": ("capacity.csv",),
    "sweep_whirl": ("whirl.csv",),
    "estimate_error": ("errors.csv",),
    "compare_lumped": ("lumped.csv",),
    "write_fields": ("fields",),
    "tabulate_form": ("roundness.csv", "harmonics.csv", "profiles.csv"),
    "compare_ideal": ("ideal.csv",),
    "judge_samples": (
        "tolerance_samples.csv",
        "tolerance_summary.csv",
        "yield.csv",
        "sensitivity.csv",
    ),
    "find_safe_clearance": ("safe_clearance.csv",),
    "tabulate_sleeve": ("sleeve.csv",),
    "judge_fatigue": ("fatigue.csv",),
    "assemble_ring": ("sleeve.vtu",),
    "render_sleeve": ("sleeve.png",),
    "export_sleeve": ("sleeve.step",),
    "export_ross": ("ross",),
    "solve_thrust": ("points.csv", "capacity.csv", "restrictors.csv"),
    "tabulate_spindle": tuple(f"{name}.csv" for name in SPINDLE_TABLES),
    "tabulate_orbits": tuple(f"{name}.csv" for name in ORBIT_TABLES),
    "analyse_probes": tuple(f"measured_{name}.csv" for name in ORBIT_TABLES),
    "analyse_vibration": ("vibration.csv", "vibration_spectrum.csv"),
    "choose_design": ("designs.csv", "chosen.csv", "chosen.yaml", "limits.csv", "ranking.csv"),
    "simulate_valves": ("valves.csv", "valve_step.csv", "valve_loop.csv"),
    "map_orbit": ("closures.csv",),
    "simulate_relay": ("relay.csv", "relay_trace.csv"),
    "simulate_stepper": ("stepper.csv",),
    "find_schedule": ("schedule.csv",),
    "write_workbook": ("results.xlsx",),
    "write_report": (REPORT, PROVENANCE),
}
SHARED_RULES = {
    "mesh_film": "film.vtu",
    "mesh_sleeve": "mesh.npz",
    "solve_sleeve": "condensed.npz",
    "solve_housing": "housed.npz",
    "analyse_form": "form.json",
}
# The rules that run in batches, and what their files end in.
BATCHED = {
    "solve_film": ".npz",
    "solve_samples": ".csv",
    "solve_spindle": ".json",
    "trace_orbit": ".json",
    "propose_designs": ".json",
    "solve_designs": ".json",
}
# Every rule that may run inside another job, whose digest must cover its code.
IN_PROCESS = (
    "mesh_film",
    "mesh_sleeve",
    "solve_sleeve",
    "analyse_form",
    "solve_housing",
    "adjust_sleeve",
    "fit_gap",
    "tabulate_sleeve",
    "judge_fatigue",
    "find_capacity",
    "solve_film",
    "tabulate_points",
    "solve_thrust",
    "solve_spindle",
    "tabulate_spindle",
    "trace_orbit",
    "tabulate_orbits",
)
# The results that are folders.
FOLDERS = (INPUTS, "fields", "ross")
# The file that each rule stands for as a target.
TARGETS = {
    **SHARED_RULES,
    "adjust_sleeve": "work/wall.npz",
    "draw_samples": "work/drawn.csv",
    **{rule: files[0] for rule, files in RESULTS.items()},
}


def results_of(rules: Iterable[str]) -> list[str]:
    """All that these rules leave, with the description of each table's columns."""
    files = [file for rule in rules for file in RESULTS.get(rule, ())]
    return files + [f"{file[:-4]}.columns.csv" for file in files if file.endswith(".csv")]
