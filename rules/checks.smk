rule estimate_error:
    """The discretisation error, from a finer mesh."""
    input:
        unpack(plan.inputs("estimate_error")),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
        sample=BEARING + "/work/sample.csv",
    output:
        **table(BEARING + "/errors"),
    log:
        BEARING + "/logs/estimate_error.log",
    benchmark:
        BEARING + "/logs/estimate_error.tsv"
    resources:
        **plan.resources("estimate_error"),
    shell:
        job("gap wall sample", "table")


rule compare_lumped:
    """The monograph's lumped model at the same points."""
    input:
        unpack(plan.inputs("compare_lumped")),
        gap=BEARING + "/gap.json",
        sample=BEARING + "/work/sample.csv",
    output:
        **table(BEARING + "/lumped"),
    log:
        BEARING + "/logs/compare_lumped.log",
    benchmark:
        BEARING + "/logs/compare_lumped.tsv"
    resources:
        **plan.resources("compare_lumped"),
    shell:
        job("gap sample", "table")
