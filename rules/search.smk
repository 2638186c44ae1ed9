rule propose_designs:
    """Sobol's points, or the next generation from all designs so far."""
    input:
        unpack(plan.inputs("propose_designs-{batch}")),
    output:
        batch=PART + "/work/propose_designs-{batch}.json",
    log:
        PART + "/logs/propose_designs-{batch}.log",
    benchmark:
        PART + "/logs/propose_designs-{batch}.tsv"
    resources:
        **plan.resources("propose_designs-{batch}"),
    shell:
        job("shared-list", "batch")


rule solve_designs:
    """A batch of designs, each through the stages that its results need."""
    input:
        unpack(plan.inputs("solve_designs-{batch}")),
        sources=sources("solve_designs-{batch}"),
    output:
        batch=PART + "/work/solve_designs-{batch}.json",
    log:
        PART + "/logs/solve_designs-{batch}.log",
    benchmark:
        PART + "/logs/solve_designs-{batch}.tsv"
    resources:
        **plan.resources("solve_designs-{batch}"),
    shell:
        job("shared-list sources-list", "batch")


rule choose_design:
    """The front, and one design from it at full accuracy."""
    input:
        unpack(plan.inputs("choose_design")),
        sources=sources("choose_design"),
    output:
        **table(PART + "/designs"),
        **tables(PART + "/", ["chosen", "limits", "ranking"]),
        study=PART + "/chosen.yaml",
    log:
        PART + "/logs/choose_design.log",
    benchmark:
        PART + "/logs/choose_design.tsv"
    resources:
        **plan.resources("choose_design"),
    shell:
        job("shared-list sources-list", "table chosen study limits ranking")
