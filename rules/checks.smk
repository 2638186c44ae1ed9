rule solve_again:
    """Write the fields for ParaView, and estimate the mesh's error from a finer mesh."""
    input:
        **inputs("solve_again", sample=rules.tabulate_points.output.sample, **MODEL),
    output:
        fields=directory(f"{BEARING}/fields"),
        **tables(BEARING, "errors"),
    log:
        f"{BEARING}/logs/solve_again.log",
    benchmark:
        f"{BEARING}/logs/solve_again.tsv"
    conda:
        ENVIRONMENT
    priority: 1
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule compare_lumped:
    """Solve the handbook's lumped model at the same positions."""
    input:
        **inputs("compare_lumped", sample=rules.tabulate_points.output.sample, **MODEL),
    output:
        **tables(BEARING, "lumped"),
    log:
        f"{BEARING}/logs/compare_lumped.log",
    benchmark:
        f"{BEARING}/logs/compare_lumped.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule sweep_whirl:
    """Give the coefficients against the frequency of whirl."""
    input:
        **inputs("sweep_whirl", sample=rules.tabulate_points.output.sample, **MODEL),
    output:
        **tables(BEARING, "whirl"),
    log:
        f"{BEARING}/logs/sweep_whirl.log",
    benchmark:
        f"{BEARING}/logs/sweep_whirl.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule compare_ideal:
    """Solve the same bearing without its measured errors."""
    input:
        **inputs("compare_ideal", **MODEL),
    output:
        **tables(BEARING, "ideal"),
    log:
        f"{BEARING}/logs/compare_ideal.log",
    benchmark:
        f"{BEARING}/logs/compare_ideal.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
