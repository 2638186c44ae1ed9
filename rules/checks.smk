rule estimate_error:
    """Estimate the discretisation error from a finer mesh."""
    input:
        **inputs("estimate_error", sample=rules.tabulate_points.output.sample, **MODEL),
    output:
        **tables(BEARING, "errors"),
    log:
        f"{BEARING}/logs/estimate_error.log",
    benchmark:
        f"{BEARING}/logs/estimate_error.tsv"
    conda:
        ENVIRONMENT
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


rule write_fields:
    """Write the pressure and the film thickness, for ParaView."""
    input:
        **inputs("write_fields", sample=rules.tabulate_points.output.sample, **MODEL),
    output:
        fields=directory(f"{BEARING}/fields"),
    log:
        f"{BEARING}/logs/write_fields.log",
    benchmark:
        f"{BEARING}/logs/write_fields.tsv"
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
