rule mesh_sleeve:
    """Mesh half a sector of the sleeve, or read the user's own file."""
    input:
        **inputs("mesh_sleeve"),
    output:
        solid=f"{SHARED}/mesh_sleeve/{{key}}/mesh.npz",
    log:
        f"{SHARED}/mesh_sleeve/{{key}}/logs/mesh_sleeve.log",
    benchmark:
        f"{SHARED}/mesh_sleeve/{{key}}/logs/mesh_sleeve.tsv"
    conda:
        ENVIRONMENT
    # Jobs that others wait for go first, and then the long ones.
    priority: 2
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule solve_sleeve:
    """Condense the sleeve, once for every closure, pressure and load."""
    input:
        **inputs("solve_sleeve", solid=rules.mesh_sleeve.output.solid),
    output:
        condensed=f"{SHARED}/solve_sleeve/{{key}}/condensed.npz",
        fields=f"{SHARED}/solve_sleeve/{{key}}/fields.npy",
    log:
        f"{SHARED}/solve_sleeve/{{key}}/logs/solve_sleeve.log",
    benchmark:
        f"{SHARED}/solve_sleeve/{{key}}/logs/solve_sleeve.tsv"
    conda:
        ENVIRONMENT
    threads: wiring.local_threads
    resources:
        **wiring.mpi_resources("solve_sleeve"),
    params:
        command=wiring.command,
    shell:
        STEP


rule solve_housing:
    """Condense an elastic housing around the sleeve."""
    input:
        **inputs("solve_housing", condensed=rules.solve_sleeve.output.condensed),
    output:
        housed=f"{SHARED}/solve_housing/{{key}}/housed.npz",
    log:
        f"{SHARED}/solve_housing/{{key}}/logs/solve_housing.log",
    benchmark:
        f"{SHARED}/solve_housing/{{key}}/logs/solve_housing.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule adjust_sleeve:
    """Draw the sleeve into its seat, to each closure, under the oil's pressure."""
    input:
        **inputs(
            "adjust_sleeve",
            solid=rules.mesh_sleeve.output.solid,
            condensed=rules.solve_sleeve.output.condensed,
            fields=rules.solve_sleeve.output.fields,
            housed=rules.solve_housing.output.housed,
        ),
    output:
        compliance=f"{BEARING}/work/compliance.npz",
        lands=f"{BEARING}/work/lands.npz",
        rows=f"{BEARING}/work/rows.npz",
        field=f"{BEARING}/work/field.npz",
    log:
        f"{BEARING}/logs/adjust_sleeve.log",
    benchmark:
        f"{BEARING}/logs/adjust_sleeve.tsv"
    conda:
        ENVIRONMENT
    priority: 2
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule judge_fatigue:
    """Find the life of the steel under a repeated adjustment."""
    input:
        **inputs(
            "judge_fatigue",
            solid=rules.mesh_sleeve.output.solid,
            condensed=rules.solve_sleeve.output.condensed,
            fields=rules.solve_sleeve.output.fields,
            housed=rules.solve_housing.output.housed,
        ),
    output:
        **tables(BEARING, "fatigue"),
    log:
        f"{BEARING}/logs/judge_fatigue.log",
    benchmark:
        f"{BEARING}/logs/judge_fatigue.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule assemble_ring:
    """Write the whole sleeve's displacement and stress, for ParaView."""
    input:
        **inputs(
            "assemble_ring",
            solid=rules.mesh_sleeve.output.solid,
            field=rules.adjust_sleeve.output.field,
        ),
    output:
        ring=f"{BEARING}/sleeve.vtu",
    log:
        f"{BEARING}/logs/assemble_ring.log",
    benchmark:
        f"{BEARING}/logs/assemble_ring.tsv"
    conda:
        ENVIRONMENT
    priority: 1
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
