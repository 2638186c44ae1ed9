rule tabulate_points:
    """Stiffness, damping, flow, power, film and stability at every point."""
    input:
        settings=plan.settings("tabulate_points"),
        batches=plan.batches,
        sleeve=plan.if_sleeve("sleeve.csv"),
    output:
        sample=BEARING + "/work/sample.csv",
        **table(BEARING + "/points"),
        **table(BEARING + "/stability", "stability"),
    log:
        BEARING + "/logs/tabulate_points.log",
    benchmark:
        BEARING + "/logs/tabulate_points.tsv"
    resources:
        mem_mb=2000,
    shell:
        job(
            "--batches-list {input.batches:q} --sleeve {input.sleeve:q}"
            " --table {output.table:q} --stability {output.stability:q} --sample {output.sample:q}"
        )


rule sweep_whirl:
    """The coefficients against the frequency of whirl."""
    input:
        settings=plan.settings("sweep_whirl"),
        mesh=BEARING + "/meshes/film.vtu",
        gap=BEARING + "/gap.json",
        sample=BEARING + "/work/sample.csv",
    output:
        **table(BEARING + "/whirl"),
    log:
        BEARING + "/logs/sweep_whirl.log",
    benchmark:
        BEARING + "/logs/sweep_whirl.tsv"
    resources:
        mem_mb=1000,
    shell:
        job(
            "--mesh {input.mesh:q} --gap {input.gap:q}"
            " --sample {input.sample:q} --table {output.table:q}"
        )


rule write_fields:
    """Pressure and gap fields, for ParaView."""
    input:
        settings=plan.settings("write_fields"),
        mesh=BEARING + "/meshes/film.vtu",
        gap=BEARING + "/gap.json",
        sample=BEARING + "/work/sample.csv",
    output:
        fields=directory(BEARING + "/fields"),
    log:
        BEARING + "/logs/write_fields.log",
    benchmark:
        BEARING + "/logs/write_fields.tsv"
    resources:
        mem_mb=1000,
    shell:
        job(
            "--mesh {input.mesh:q} --gap {input.gap:q}"
            " --sample {input.sample:q} --fields {output.fields:q}"
        )
