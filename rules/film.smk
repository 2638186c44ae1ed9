def for_batch(needed_job, file):
    """A batch's name holds all that it depends on, so one that is solved outlasts a newer file."""

    def files(wildcards):
        found = plan.if_job(needed_job, file)(wildcards)
        return ancient(found) if plan.find("solve_film-{batch}", wildcards).solved else found

    return files


rule size_restrictors:
    """The restrictors' sizes, and dimensions that give them."""
    input:
        unpack(plan.inputs("size_restrictors")),
    output:
        **table(BEARING + "/restrictors", caption="restrictors"),
    log:
        BEARING + "/logs/size_restrictors.log",
    benchmark:
        BEARING + "/logs/size_restrictors.tsv"
    resources:
        **plan.resources("size_restrictors"),
    shell:
        job("", "table")


rule solve_film:
    """The film and its linearisation at a batch of points."""
    input:
        unpack(plan.inputs("solve_film-{batch}")),
        gap=for_batch("fit_gap", "gap.json"),
        wall=for_batch("tabulate_coupling", "work/wall.npz"),
    output:
        batch=BEARING + "/work/solve_film-{batch}.npz",
    log:
        BEARING + "/logs/solve_film-{batch}.log",
    benchmark:
        BEARING + "/logs/solve_film-{batch}.tsv"
    resources:
        **plan.resources("solve_film-{batch}"),
    shell:
        job("gap wall", "batch")


rule find_capacity:
    """The load that leaves a stated thinnest film, in every direction."""
    input:
        unpack(plan.inputs("find_capacity")),
        gap=BEARING + "/gap.json",
        wall=plan.if_job("tabulate_coupling", "work/wall.npz"),
    output:
        **table(BEARING + "/capacity", caption="capacity"),
    log:
        BEARING + "/logs/find_capacity.log",
    benchmark:
        BEARING + "/logs/find_capacity.tsv"
    resources:
        **plan.resources("find_capacity"),
    shell:
        job("gap wall", "table")
