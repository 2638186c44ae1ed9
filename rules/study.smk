rule record_settings:
    """Write down what one job depends on. The study was validated before this, in the Snakefile."""
    output:
        "{folder}/work/settings/{job,[^/.]+}.{digest,[0-9a-f]+}.json",
    log:
        "{folder}/logs/settings/{job}.{digest}.log",
    localrule: True
    message:
        "Settings of {wildcards.job}"
    run:
        plan.write_settings(output[0], log[0])


rule record_study:
    """Keep the study, and the files that it names, beside its results."""
    input:
        unpack(plan.inputs("record_study")),
    output:
        kept=shown(f"{STUDY}/{STUDY_COPY}", "study"),
        inputs=directory(f"{STUDY}/{INPUTS}"),
    log:
        STUDY + "/logs/record_study.log",
    localrule: True
    shell:
        job("", "kept inputs")
