rule mesh_film:
    """Quadrilaterals over the unrolled film, following recess and groove edges."""
    input:
        settings=plan.settings("mesh_film"),
    output:
        mesh=BEARING + "/meshes/film.vtu",
    log:
        BEARING + "/logs/mesh_film.log",
    benchmark:
        BEARING + "/logs/mesh_film.tsv"
    resources:
        mem_mb=500,
    shell:
        job("--mesh {output.mesh:q}")


rule mesh_sleeve:
    """Quadratic tetrahedra in half a sector of the sleeve."""
    input:
        settings=plan.settings("mesh_sleeve"),
    output:
        mesh=BEARING + "/meshes/sleeve.msh",
    log:
        BEARING + "/logs/mesh_sleeve.log",
    benchmark:
        BEARING + "/logs/mesh_sleeve.tsv"
    resources:
        mem_mb=1000,
    shell:
        job("--mesh {output.mesh:q}")
