rule draw_samples:
    """Draw the errors of each real bearing from a seeded Sobol sequence."""
    input:
        **inputs("draw_samples"),
    output:
        drawn=f"{BEARING}/work/drawn.npz",
    log:
        f"{BEARING}/logs/draw_samples.log",
    benchmark:
        f"{BEARING}/logs/draw_samples.tsv"
    conda:
        ENVIRONMENT
    priority: 4
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule solve_samples:
    """Solve the film of a batch of those bearings."""
    input:
        **inputs("solve_samples", drawn=rules.draw_samples.output.drawn, **MODEL),
    output:
        batch=f"{BEARING}/work/solve_samples-{{batch}}.npz",
    log:
        f"{BEARING}/logs/solve_samples-{{batch}}.log",
    benchmark:
        f"{BEARING}/logs/solve_samples-{{batch}}.tsv"
    conda:
        ENVIRONMENT
    priority: 3
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule judge_samples:
    """Give the distributions, the yield and the Sobol indices."""
    input:
        **inputs(
            "judge_samples",
            drawn=rules.draw_samples.output.drawn,
            batches=rules.solve_samples.output.batch,
        ),
    output:
        **tables(
            BEARING,
            "tolerance_samples",
            "tolerance_summary",
            "yield",
            "sensitivity",
        ),
    log:
        f"{BEARING}/logs/judge_samples.log",
    benchmark:
        f"{BEARING}/logs/judge_samples.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule find_safe_clearance:
    """Find the smallest clearance at which nearly all bearings keep their film."""
    input:
        **inputs(
            "find_safe_clearance",
            drawn=rules.draw_samples.output.drawn,
            batches=rules.solve_samples.output.batch,
            **MODEL,
        ),
    output:
        **tables(BEARING, "safe_clearance"),
    log:
        f"{BEARING}/logs/find_safe_clearance.log",
    benchmark:
        f"{BEARING}/logs/find_safe_clearance.tsv"
    conda:
        ENVIRONMENT
    priority: 3
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
