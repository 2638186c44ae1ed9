rule fit_gap:
    """The gap function: clearance, the sleeve's fitted shape and the bore's errors."""
    input:
        settings=plan.settings("fit_gap"),
        solution=plan.if_sleeve("work/sleeve.npz"),
    output:
        gap=BEARING + "/gap.json",
    log:
        BEARING + "/logs/fit_gap.log",
    benchmark:
        BEARING + "/logs/fit_gap.tsv"
    resources:
        mem_mb=500,
    shell:
        job("--solution {input.solution:q} --gap {output.gap:q}")
