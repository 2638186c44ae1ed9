def mpi_launcher(wildcards, resources):
    return f"{resources.get('mpi') or 'mpiexec'} -n {resources.tasks}" if resources.tasks > 1 else ""


rule solve_sleeve:
    """Condense the sleeve, once for every closure, pressure and load."""
    input:
        unpack(plan.inputs("solve_sleeve")),
    output:
        condensed=SHARED + "/solve_sleeve/{key}/condensed.npz",
        fields=SHARED + "/solve_sleeve/{key}/fields.npy",
    params:
        launcher=mpi_launcher,
    log:
        SHARED + "/solve_sleeve/{key}/logs/solve_sleeve.log",
    benchmark:
        SHARED + "/solve_sleeve/{key}/logs/solve_sleeve.tsv"
    resources:
        **plan.resources("solve_sleeve"),
    shell:
        job("", "condensed fields", "HYDROSPINDLE_RANKS={resources.tasks} {params.launcher}")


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
        **plan.resources("solve_housing"),
    shell:
        job("", "housed")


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
        **plan.resources("adjust_sleeve"),
    shell:
        job("", "wall lands rows field")


rule tabulate_sleeve:
    """Draw, nut force and torque, form and stress at each closure."""
    input:
        unpack(plan.inputs("tabulate_sleeve")),
        rows=BEARING + "/work/adjustment.csv",
        gap=BEARING + "/gap.json",
    output:
        **table(BEARING + "/sleeve", caption="sleeve"),
    log:
        BEARING + "/logs/tabulate_sleeve.log",
    benchmark:
        BEARING + "/logs/tabulate_sleeve.tsv"
    resources:
        **plan.resources("tabulate_sleeve"),
    shell:
        job("rows gap", "table")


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
        **plan.resources("judge_fatigue"),
    shell:
        job("", "table")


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
        **plan.resources("assemble_ring"),
    shell:
        job("solution", "field")
