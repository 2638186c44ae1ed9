rule solve_sleeve:
    """Draw the sleeve into its seat, to each closure, under the oil's pressure."""
    input:
        settings=plan.settings("solve_sleeve"),
        mesh=BEARING + "/meshes/sleeve.msh",
    output:
        solution=BEARING + "/work/sleeve.npz",
    log:
        BEARING + "/logs/solve_sleeve.log",
    benchmark:
        BEARING + "/logs/solve_sleeve.tsv"
    resources:
        mem_mb=3000,
    shell:
        job("--mesh {input.mesh:q} --solution {output.solution:q}")


rule tabulate_sleeve:
    """Draw, nut angle, band pressure and stress at each closure."""
    input:
        settings=plan.settings("tabulate_sleeve"),
        solution=BEARING + "/work/sleeve.npz",
        gap=BEARING + "/gap.json",
    output:
        **table(BEARING + "/sleeve"),
    log:
        BEARING + "/logs/tabulate_sleeve.log",
    benchmark:
        BEARING + "/logs/tabulate_sleeve.tsv"
    resources:
        mem_mb=500,
    shell:
        job("--solution {input.solution:q} --gap {input.gap:q} --table {output.table:q}")


rule assemble_ring:
    """The whole sleeve's displacement and stress, for ParaView."""
    input:
        settings=plan.settings("assemble_ring"),
        solution=BEARING + "/work/sleeve.npz",
    output:
        field=BEARING + "/sleeve.vtu",
    log:
        BEARING + "/logs/assemble_ring.log",
    benchmark:
        BEARING + "/logs/assemble_ring.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--solution {input.solution:q} --field {output.field:q}")
