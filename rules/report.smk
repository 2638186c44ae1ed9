rule render_sleeve:
    """The deformed, stress-coloured sleeve."""
    input:
        unpack(plan.inputs("render_sleeve")),
        field=BEARING + "/sleeve.vtu",
    output:
        picture=BEARING + "/sleeve.png",
    log:
        BEARING + "/logs/render_sleeve.log",
    benchmark:
        BEARING + "/logs/render_sleeve.tsv"
    resources:
        mem_mb=2000,
    shell:
        job("--field {input.field:q} --picture {output.picture:q}")


rule write_report:
    """One page that opens offline."""
    input:
        unpack(plan.inputs("write_report")),
        study=STUDY + "/" + STUDY_COPY,
        results=plan.report_inputs,
    output:
        report=STUDY + "/report.html",
    log:
        STUDY + "/logs/write_report.log",
    benchmark:
        STUDY + "/logs/write_report.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--study {input.study:q} --report {output.report:q}")
