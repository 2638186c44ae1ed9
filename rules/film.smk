rule size_restrictors:
    """The restrictors' sizes, and dimensions that give them."""
    input:
        unpack(plan.inputs("size_restrictors")),
    output:
        **table(BEARING + "/restrictors"),
    log:
        BEARING + "/logs/size_restrictors.log",
    benchmark:
        BEARING + "/logs/size_restrictors.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--table {output.table:q}")


rule solve_film:
    """The film and its linearisation at a batch of points."""
    input:
        unpack(plan.inputs("solve_film-{batch}")),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
    output:
        batch=BEARING + "/work/solve_film-{batch}.npz",
    log:
        BEARING + "/logs/solve_film-{batch}.log",
    benchmark:
        BEARING + "/logs/solve_film-{batch}.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--gap {input.gap:q} --wall {input.wall:q} --batch {output.batch:q}")


rule find_capacity:
    """The load that leaves a stated thinnest film, in every direction."""
    input:
        unpack(plan.inputs("find_capacity")),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
    output:
        **table(BEARING + "/capacity"),
    log:
        BEARING + "/logs/find_capacity.log",
    benchmark:
        BEARING + "/logs/find_capacity.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--gap {input.gap:q} --wall {input.wall:q} --table {output.table:q}")
