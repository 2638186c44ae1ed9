rule solve_thrust:
    """A thrust bearing at all its points."""
    input:
        unpack(plan.inputs("solve_thrust")),
    output:
        **table(THRUST + "/points"),
        **table(THRUST + "/capacity", "capacity"),
        **table(THRUST + "/restrictors", "restrictors"),
    log:
        THRUST + "/logs/solve_thrust.log",
    benchmark:
        THRUST + "/logs/solve_thrust.tsv"
    resources:
        mem_mb=500,
    shell:
        job(
            "--table {output.table:q} --capacity {output.capacity:q}"
            " --restrictors {output.restrictors:q}"
        )
