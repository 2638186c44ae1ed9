rule size_restrictors:
    """The restrictors' sizes, and dimensions that give them."""
    input:
        settings=plan.settings("size_restrictors"),
        mesh=BEARING + "/meshes/film.vtu",
    output:
        **table(BEARING + "/restrictors"),
    log:
        BEARING + "/logs/size_restrictors.log",
    benchmark:
        BEARING + "/logs/size_restrictors.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--mesh {input.mesh:q} --table {output.table:q}")


rule solve_film:
    """The film and its linearisation at a batch of points."""
    input:
        settings=plan.settings("solve_film-{batch}"),
        mesh=BEARING + "/meshes/film.vtu",
        gap=BEARING + "/gap.json",
    output:
        batch=BEARING + "/work/solve_film-{batch}.npz",
    log:
        BEARING + "/logs/solve_film-{batch}.log",
    benchmark:
        BEARING + "/logs/solve_film-{batch}.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--mesh {input.mesh:q} --gap {input.gap:q} --batch {output.batch:q}")


rule find_capacity:
    """The load that leaves a stated thinnest film, in every direction."""
    input:
        settings=plan.settings("find_capacity"),
        gap=BEARING + "/gap.json",
    output:
        **table(BEARING + "/capacity"),
    log:
        BEARING + "/logs/find_capacity.log",
    benchmark:
        BEARING + "/logs/find_capacity.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--gap {input.gap:q} --table {output.table:q}")
