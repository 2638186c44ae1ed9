rule mesh_film:
    """Quadrilaterals over the unrolled film, following recess and groove edges."""
    input:
        unpack(plan.inputs("mesh_film")),
    output:
        mesh=SHARED + "/mesh_film/{key}/film.vtu",
    log:
        SHARED + "/mesh_film/{key}/logs/mesh_film.log",
    benchmark:
        SHARED + "/mesh_film/{key}/logs/mesh_film.tsv"
    resources:
        mem_mb=500,
    shell:
        job("--mesh {output.mesh:q}")


rule mesh_sleeve:
    """Quadratic tetrahedra in half a sector of the sleeve."""
    input:
        unpack(plan.inputs("mesh_sleeve")),
        source=ancient(plan.source),
    output:
        mesh=SHARED + "/mesh_sleeve/{key}/mesh.npz",
    log:
        SHARED + "/mesh_sleeve/{key}/logs/mesh_sleeve.log",
    benchmark:
        SHARED + "/mesh_sleeve/{key}/logs/mesh_sleeve.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--source {input.source:q} --mesh {output.mesh:q}")
