rule solve_sleeve:
    """Condense the sleeve, once for every closure, pressure and load."""
    input:
        unpack(plan.inputs("solve_sleeve")),
    output:
        condensed=SHARED + "/solve_sleeve/{key}/condensed.npz",
        fields=SHARED + "/solve_sleeve/{key}/fields.npy",
    log:
        SHARED + "/solve_sleeve/{key}/logs/solve_sleeve.log",
    benchmark:
        SHARED + "/solve_sleeve/{key}/logs/solve_sleeve.tsv"
    resources:
        mem_mb=3500,
    shell:
        job("--condensed {output.condensed:q} --fields {output.fields:q}")


rule solve_housing:
    """Condense an elastic housing around the sleeve."""
    input:
        unpack(plan.inputs("solve_housing")),
    output:
        housed=SHARED + "/solve_housing/{key}/housed.npz",
    log:
        SHARED + "/solve_housing/{key}/logs/solve_housing.log",
    benchmark:
        SHARED + "/solve_housing/{key}/logs/solve_housing.tsv"
    resources:
        mem_mb=2000,
    shell:
        job("--housed {output.housed:q}")


rule adjust_sleeve:
    """Draw the sleeve into its seat, to each closure, under the oil's pressure."""
    input:
        unpack(plan.inputs("adjust_sleeve")),
    output:
        wall=BEARING + "/work/wall.npz",
        lands=BEARING + "/work/lands.npz",
        rows=BEARING + "/work/adjustment.csv",
        field=BEARING + "/work/field.npz",
    log:
        BEARING + "/logs/adjust_sleeve.log",
    benchmark:
        BEARING + "/logs/adjust_sleeve.tsv"
    resources:
        mem_mb=1500,
    shell:
        job(
            "--wall {output.wall:q} --lands {output.lands:q}"
            " --rows {output.rows:q} --field {output.field:q}"
        )


rule tabulate_sleeve:
    """Draw, nut force and torque, form and stress at each closure."""
    input:
        unpack(plan.inputs("tabulate_sleeve")),
        rows=BEARING + "/work/adjustment.csv",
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
        job("--rows {input.rows:q} --gap {input.gap:q} --table {output.table:q}")


rule judge_fatigue:
    """The life of the steel under a repeated adjustment."""
    input:
        unpack(plan.inputs("judge_fatigue")),
    output:
        **table(BEARING + "/fatigue"),
    log:
        BEARING + "/logs/judge_fatigue.log",
    benchmark:
        BEARING + "/logs/judge_fatigue.tsv"
    resources:
        mem_mb=1500,
    shell:
        job("--table {output.table:q}")


rule assemble_ring:
    """The whole sleeve's displacement and stress, for ParaView."""
    input:
        unpack(plan.inputs("assemble_ring")),
        solution=BEARING + "/work/field.npz",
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


rule export_sleeve:
    """The generated sleeve, for CAD."""
    input:
        unpack(plan.inputs("export_sleeve")),
    output:
        model=BEARING + "/sleeve.step",
    log:
        BEARING + "/logs/export_sleeve.log",
    benchmark:
        BEARING + "/logs/export_sleeve.tsv"
    resources:
        mem_mb=500,
    shell:
        job("--model {output.model:q}")
