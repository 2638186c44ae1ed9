rule analyse_form:
    """From a roundness tester's files to terms of the gap."""
    input:
        unpack(plan.inputs("analyse_form")),
        sources=sources("analyse_form"),
    output:
        form=SHARED + "/analyse_form/{key}/form.json",
    log:
        SHARED + "/analyse_form/{key}/logs/analyse_form.log",
    benchmark:
        SHARED + "/analyse_form/{key}/logs/analyse_form.tsv"
    resources:
        **plan.resources("analyse_form"),
    shell:
        job("sources-list", "form")


rule tabulate_form:
    """Roundness, harmonics and profile of each measured section."""
    input:
        unpack(plan.inputs("tabulate_form")),
    output:
        **table(BEARING + "/roundness", "roundness"),
        **table(BEARING + "/harmonics", "harmonics"),
        **table(BEARING + "/profiles", "profiles"),
    log:
        BEARING + "/logs/tabulate_form.log",
    benchmark:
        BEARING + "/logs/tabulate_form.tsv"
    resources:
        **plan.resources("tabulate_form"),
    shell:
        job("", "roundness harmonics profiles")


rule compare_ideal:
    """The same bearing without its measured errors."""
    input:
        unpack(plan.inputs("compare_ideal")),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
    output:
        **table(BEARING + "/ideal"),
    log:
        BEARING + "/logs/compare_ideal.log",
    benchmark:
        BEARING + "/logs/compare_ideal.tsv"
    resources:
        **plan.resources("compare_ideal"),
    shell:
        job("gap wall", "table")
