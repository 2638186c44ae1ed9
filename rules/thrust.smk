rule solve_thrust:
    """A thrust bearing at all its points."""
    input:
        unpack(plan.inputs("solve_thrust")),
    output:
        **table(THRUST + "/points", caption="points"),
        **table(THRUST + "/capacity", "capacity"),
        **table(THRUST + "/restrictors", "restrictors"),
    log:
        THRUST + "/logs/solve_thrust.log",
    benchmark:
        THRUST + "/logs/solve_thrust.tsv"
    resources:
        **plan.resources("solve_thrust"),
    shell:
        job("", "table capacity restrictors")
