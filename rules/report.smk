rule render_sleeve:
    """The deformed, stress-coloured sleeve."""
    input:
        unpack(plan.inputs("render_sleeve")),
        field=BEARING + "/sleeve.vtu",
    output:
        picture=shown(BEARING + "/sleeve.png", "picture"),
    log:
        BEARING + "/logs/render_sleeve.log",
    benchmark:
        BEARING + "/logs/render_sleeve.tsv"
    resources:
        **plan.resources("render_sleeve"),
    shell:
        job("field", "picture")


rule write_report:
    """One page that opens offline, and the record of how the results were made."""
    input:
        unpack(plan.inputs("write_report")),
        study=f"{STUDY}/{STUDY_COPY}",
        results=plan.report_inputs,
    output:
        report=shown(f"{STUDY}/{REPORT}", "report"),
        provenance=shown(f"{STUDY}/{PROVENANCE}", "provenance"),
    log:
        STUDY + "/logs/write_report.log",
    benchmark:
        STUDY + "/logs/write_report.tsv"
    resources:
        **plan.resources("write_report"),
    shell:
        job("study", "report provenance")


if plan.comparison:

    rule compare_studies:
        """The studies of a folder on one page."""
        input:
            unpack(plan.inputs("compare_studies")),
            records=plan.records,
        output:
            page=shown(plan.root + COMPARISON, "comparison"),
        log:
            SHARED + "/logs/compare_studies.log",
        benchmark:
            SHARED + "/logs/compare_studies.tsv"
        resources:
            **plan.resources("compare_studies"),
        shell:
            job("", "page")
