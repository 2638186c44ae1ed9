rule fit_gap:
    """The gap function: clearance, the sleeve's fitted shape, form errors and growth."""
    input:
        unpack(plan.inputs("fit_gap")),
        lands=plan.if_job("adjust_sleeve", "work/lands.npz"),
    output:
        gap=BEARING + "/gap.json",
    log:
        BEARING + "/logs/fit_gap.log",
    benchmark:
        BEARING + "/logs/fit_gap.tsv"
    resources:
        **plan.resources("fit_gap"),
    shell:
        job("lands", "gap")
