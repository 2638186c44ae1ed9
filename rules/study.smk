rule record_settings:
    """Write the settings file of every job that has to run. A new file makes its job run."""
    output:
        list(wiring.new_settings),
    log:
        f"{SHARED}/logs/record_settings.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        command=wiring.settings_command,
    shell:
        "{params.command} > {log:q} 2>&1"


rule record_study:
    """Keep the study, and the files that it names, beside its results."""
    input:
        **inputs("record_study"),
    output:
        study=shown(f"{STUDY}/study.as-run.yaml", "study"),
        inputs=directory(f"{STUDY}/inputs.as-run"),
    log:
        f"{STUDY}/logs/record_study.log",
    benchmark:
        f"{STUDY}/logs/record_study.tsv"
    conda:
        ENVIRONMENT
    localrule: True
    params:
        command=wiring.command,
    shell:
        STEP
