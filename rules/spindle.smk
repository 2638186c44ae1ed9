rule solve_spindle:
    """Statics, modes and responses at a batch of speeds and closures."""
    input:
        unpack(plan.inputs("solve_spindle-{batch}")),
    output:
        batch=PART + "/work/solve_spindle-{batch}.json",
    log:
        PART + "/logs/solve_spindle-{batch}.log",
    benchmark:
        PART + "/logs/solve_spindle-{batch}.tsv"
    resources:
        **plan.resources("solve_spindle-{batch}"),
    shell:
        job("shared-list", "batch")


rule tabulate_spindle:
    """The spindle's linear results."""
    input:
        unpack(plan.inputs("tabulate_spindle")),
        batches=plan.batches("solve_spindle"),
    output:
        **tables(PART + "/", SPINDLE_TABLES),
    log:
        PART + "/logs/tabulate_spindle.log",
    benchmark:
        PART + "/logs/tabulate_spindle.tsv"
    resources:
        **plan.resources("tabulate_spindle"),
    shell:
        job("batches-list", " ".join(SPINDLE_TABLES))


rule trace_orbit:
    """One orbit in time, with the nonlinear film."""
    input:
        unpack(plan.inputs("trace_orbit-{batch}")),
    output:
        batch=PART + "/work/trace_orbit-{batch}.json",
    log:
        PART + "/logs/trace_orbit-{batch}.log",
    benchmark:
        PART + "/logs/trace_orbit-{batch}.tsv"
    resources:
        **plan.resources("trace_orbit-{batch}"),
    shell:
        job("shared-list", "batch")


rule tabulate_orbits:
    """Error motion, orbits and the machined part."""
    input:
        unpack(plan.inputs("tabulate_orbits")),
        batches=plan.batches("trace_orbit"),
    output:
        **tables(PART + "/", ORBIT_TABLES),
    log:
        PART + "/logs/tabulate_orbits.log",
    benchmark:
        PART + "/logs/tabulate_orbits.tsv"
    resources:
        **plan.resources("tabulate_orbits"),
    shell:
        job("batches-list", " ".join(ORBIT_TABLES))


rule analyse_probes:
    """The same tables from a user's two probes."""
    input:
        unpack(plan.inputs("analyse_probes")),
        sources=sources("analyse_probes"),
    output:
        **tables(PART + "/measured_", ORBIT_TABLES),
    log:
        PART + "/logs/analyse_probes.log",
    benchmark:
        PART + "/logs/analyse_probes.tsv"
    resources:
        **plan.resources("analyse_probes"),
    shell:
        job("sources-list", " ".join(ORBIT_TABLES))


rule analyse_vibration:
    """Rms values and spectra of an accelerometer's record."""
    input:
        unpack(plan.inputs("analyse_vibration")),
        sources=sources("analyse_vibration"),
    output:
        **tables(PART + "/", ["vibration", "vibration_spectrum"]),
    log:
        PART + "/logs/analyse_vibration.log",
    benchmark:
        PART + "/logs/analyse_vibration.tsv"
    resources:
        **plan.resources("analyse_vibration"),
    shell:
        job("sources-list", "vibration vibration_spectrum")
