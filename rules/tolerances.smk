rule draw_samples:
    """The errors of each real bearing, from a seeded Sobol sequence."""
    input:
        unpack(plan.inputs("draw_samples")),
    output:
        drawn=BEARING + "/work/drawn.csv",
    log:
        BEARING + "/logs/draw_samples.log",
    benchmark:
        BEARING + "/logs/draw_samples.tsv"
    resources:
        **plan.resources("draw_samples"),
    shell:
        job("", "drawn")


rule solve_samples:
    """The film of a batch of them."""
    input:
        unpack(plan.inputs("solve_samples-{batch}")),
        drawn=BEARING + "/work/drawn.csv",
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
    output:
        batch=BEARING + "/work/solve_samples-{batch}.csv",
    log:
        BEARING + "/logs/solve_samples-{batch}.log",
    benchmark:
        BEARING + "/logs/solve_samples-{batch}.tsv"
    resources:
        **plan.resources("solve_samples-{batch}"),
    shell:
        job("drawn gap wall", "batch")


rule judge_samples:
    """Distributions, yield and Sobol indices."""
    input:
        unpack(plan.inputs("judge_samples")),
        drawn=BEARING + "/work/drawn.csv",
        batches=plan.batches("solve_samples"),
    output:
        **table(BEARING + "/tolerance_samples"),
        **table(BEARING + "/tolerance_summary", "summary"),
        **table(BEARING + "/yield", "shares"),
        **table(BEARING + "/sensitivity", "indices"),
    log:
        BEARING + "/logs/judge_samples.log",
    benchmark:
        BEARING + "/logs/judge_samples.tsv"
    resources:
        **plan.resources("judge_samples"),
    shell:
        job("drawn batches-list", "table summary shares indices")


rule find_safe_clearance:
    """The smallest clearance at which nearly all keep their film."""
    input:
        unpack(plan.inputs("find_safe_clearance")),
        drawn=BEARING + "/work/drawn.csv",
        batches=plan.batches("solve_samples"),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
    output:
        **table(BEARING + "/safe_clearance"),
    log:
        BEARING + "/logs/find_safe_clearance.log",
    benchmark:
        BEARING + "/logs/find_safe_clearance.tsv"
    resources:
        **plan.resources("find_safe_clearance"),
    shell:
        job("drawn batches-list gap wall", "table")
