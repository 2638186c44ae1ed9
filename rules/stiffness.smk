rule tabulate_points:
    """Stiffness, damping, flow, power, film and stability at every point."""
    input:
        unpack(plan.inputs("tabulate_points")),
        batches=plan.batches("solve_film"),
        sleeve=plan.if_job("tabulate_sleeve", "sleeve.csv"),
    output:
        sample=BEARING + "/work/sample.csv",
        **table(BEARING + "/points", caption="points"),
        **table(BEARING + "/stability", "stability"),
    log:
        BEARING + "/logs/tabulate_points.log",
    benchmark:
        BEARING + "/logs/tabulate_points.tsv"
    resources:
        **plan.resources("tabulate_points"),
    shell:
        job("batches-list sleeve", "table stability sample")


rule tabulate_coupling:
    """The sleeve's give at every point, and the coefficients without it."""
    input:
        unpack(plan.inputs("tabulate_coupling")),
        batches=plan.batches("solve_film"),
    output:
        **table(BEARING + "/coupling"),
    log:
        BEARING + "/logs/tabulate_coupling.log",
    benchmark:
        BEARING + "/logs/tabulate_coupling.tsv"
    resources:
        **plan.resources("tabulate_coupling"),
    shell:
        job("batches-list", "table")


rule sweep_whirl:
    """The coefficients against the frequency of whirl."""
    input:
        unpack(plan.inputs("sweep_whirl")),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
        sample=BEARING + "/work/sample.csv",
    output:
        **table(BEARING + "/whirl"),
    log:
        BEARING + "/logs/sweep_whirl.log",
    benchmark:
        BEARING + "/logs/sweep_whirl.tsv"
    resources:
        **plan.resources("sweep_whirl"),
    shell:
        job("gap wall sample", "table")


rule write_fields:
    """Pressure and gap fields, for ParaView."""
    input:
        unpack(plan.inputs("write_fields")),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
        sample=BEARING + "/work/sample.csv",
    output:
        fields=directory(BEARING + "/fields"),
    log:
        BEARING + "/logs/write_fields.log",
    benchmark:
        BEARING + "/logs/write_fields.tsv"
    resources:
        **plan.resources("write_fields"),
    shell:
        job("gap wall sample", "fields")
