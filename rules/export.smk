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
