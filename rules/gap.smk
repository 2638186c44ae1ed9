rule analyse_form:
    """Turn a roundness tester's files into form errors."""
    input:
        **inputs("analyse_form"),
    output:
        form=f"{SHARED}/analyse_form/{{key}}/form.npz",
    log:
        f"{SHARED}/analyse_form/{{key}}/logs/analyse_form.log",
    benchmark:
        f"{SHARED}/analyse_form/{{key}}/logs/analyse_form.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule tabulate_form:
    """Tabulate the roundness, harmonics and profile of each measured section."""
    input:
        **inputs("tabulate_form", forms=rules.analyse_form.output.form),
    output:
        **tables(BEARING, "roundness", "harmonics", "profiles"),
    log:
        f"{BEARING}/logs/tabulate_form.log",
    benchmark:
        f"{BEARING}/logs/tabulate_form.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule fit_gap:
    """Join clearance, the sleeve's shape, form errors and growth into a gap function."""
    input:
        **inputs(
            "fit_gap",
            lands=rules.adjust_sleeve.output.lands,
            condensed=rules.solve_sleeve.output.condensed,
            forms=rules.analyse_form.output.form,
        ),
    output:
        gap=f"{BEARING}/gap.json",
    log:
        f"{BEARING}/logs/fit_gap.log",
    benchmark:
        f"{BEARING}/logs/fit_gap.tsv"
    conda:
        ENVIRONMENT
    priority: 2
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule tabulate_sleeve:
    """Tabulate the draw, the nut's force and torque, form and stress at each closure."""
    input:
        **inputs(
            "tabulate_sleeve",
            rows=rules.adjust_sleeve.output.rows,
            gap=rules.fit_gap.output.gap,
        ),
    output:
        adjustment=f"{BEARING}/work/adjustment.npz",
        **tables(BEARING, "sleeve"),
    log:
        f"{BEARING}/logs/tabulate_sleeve.log",
    benchmark:
        f"{BEARING}/logs/tabulate_sleeve.tsv"
    conda:
        ENVIRONMENT
    priority: 3
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
