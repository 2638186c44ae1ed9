rule tabulate_points:
    """Stiffness, damping, flow, power and film at every point, in one table."""
    input:
        settings=plan.settings("tabulate_points"),
        batches=plan.batches,
        sleeve=plan.if_sleeve("sleeve.csv"),
    output:
        **table(BEARING + "/points"),
    log:
        BEARING + "/logs/tabulate_points.log",
    benchmark:
        BEARING + "/logs/tabulate_points.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--batches-list {input.batches:q} --sleeve {input.sleeve:q} --table {output.table:q}")


rule write_fields:
    """Pressure and gap fields, for ParaView."""
    input:
        settings=plan.settings("write_fields"),
        mesh=BEARING + "/meshes/film.vtu",
        gap=BEARING + "/gap.json",
        points=BEARING + "/points.csv",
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
            " --points {input.points:q} --fields {output.fields:q}"
        )
