rule export_sleeve:
    """Write the generated sleeve as a STEP file, for CAD."""
    input:
        **inputs("export_sleeve"),
    output:
        model=f"{BEARING}/sleeve.step",
    log:
        f"{BEARING}/logs/export_sleeve.log",
    benchmark:
        f"{BEARING}/logs/export_sleeve.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule write_workbook:
    """Write every table into one workbook."""
    input:
        **inputs("write_workbook"),
        tables=wiring.results_needed_by("write_workbook", ".csv"),
    output:
        workbook=shown(f"{STUDY}/results.xlsx", "workbook"),
    log:
        f"{STUDY}/logs/write_workbook.log",
    benchmark:
        f"{STUDY}/logs/write_workbook.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
