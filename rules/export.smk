rule export_sleeve:
    """The generated sleeve, for CAD."""
    input:
        unpack(plan.inputs("export_sleeve")),
    output:
        model=BEARING + "/sleeve.step",
    log:
        BEARING + "/logs/export_sleeve.log",
    benchmark:
        BEARING + "/logs/export_sleeve.tsv"
    resources:
        **plan.resources("export_sleeve"),
    shell:
        job("", "model")


rule export_ross:
    """The coefficients against speed and frequency, as bearing files for ROSS."""
    input:
        unpack(plan.inputs("export_ross")),
        table=BEARING + "/points.csv",
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
    output:
        folder=directory(BEARING + "/ross"),
    log:
        BEARING + "/logs/export_ross.log",
    benchmark:
        BEARING + "/logs/export_ross.tsv"
    resources:
        **plan.resources("export_ross"),
    shell:
        job("table gap wall", "folder")


rule write_workbook:
    """Every table in one workbook."""
    input:
        unpack(plan.inputs("write_workbook")),
        study=f"{STUDY}/{STUDY_COPY}",
        tables=plan.tables,
    output:
        workbook=shown(STUDY + "/results.xlsx", "workbook"),
    log:
        STUDY + "/logs/write_workbook.log",
    benchmark:
        STUDY + "/logs/write_workbook.tsv"
    resources:
        **plan.resources("write_workbook"),
    shell:
        job("study", "workbook")
