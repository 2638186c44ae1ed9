rule render_sleeve:
    """Picture the deformed sleeve, coloured by its stress."""
    input:
        **inputs("render_sleeve", ring=rules.assemble_ring.output.ring),
    output:
        picture=shown(f"{BEARING}/sleeve.png", "picture"),
    log:
        f"{BEARING}/logs/render_sleeve.log",
    benchmark:
        f"{BEARING}/logs/render_sleeve.tsv"
    conda:
        ENVIRONMENT
    priority: 1
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule write_report:
    """Write the workbook, one page that opens offline, and the record of how they were made."""
    input:
        **inputs("write_report", study=rules.record_study.output.study),
        results=wiring.results_needed_by("write_report"),
    output:
        report=shown(f"{STUDY}/report.html", "report"),
        workbook=shown(f"{STUDY}/results.xlsx", "workbook"),
        provenance=shown(f"{STUDY}/provenance.json", "provenance"),
        summary=f"{STUDY}/work/summary.txt",
    log:
        f"{STUDY}/logs/write_report.log",
    benchmark:
        f"{STUDY}/logs/write_report.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule compare_studies:
    """Set the studies of a folder side by side on one page."""
    input:
        **inputs("compare_studies", provenance=rules.write_report.output.provenance),
    output:
        page=shown(wiring.path("comparison.html"), "comparison"),
    log:
        f"{SHARED}/logs/compare_studies.log",
    benchmark:
        f"{SHARED}/logs/compare_studies.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
