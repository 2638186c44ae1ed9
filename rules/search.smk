# Proposing and solving take turns, so the first rule names the second one's output by its path.
SOLVED_DESIGNS = f"{SEARCH}/work/solve_designs-{{batch}}.json"


rule propose_designs:
    """Propose Sobol's points, or the next generation from all designs so far."""
    input:
        **inputs("propose_designs", tried=SOLVED_DESIGNS),
    output:
        proposals=f"{SEARCH}/work/propose_designs-{{batch}}.json",
    log:
        f"{SEARCH}/logs/propose_designs-{{batch}}.log",
    benchmark:
        f"{SEARCH}/logs/propose_designs-{{batch}}.tsv"
    conda:
        ENVIRONMENT
    priority: 2
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule solve_designs:
    """Solve a batch of designs, each through the stages that its results need."""
    input:
        **inputs("solve_designs", proposals=rules.propose_designs.output.proposals),
    output:
        batch=SOLVED_DESIGNS,
    log:
        f"{SEARCH}/logs/solve_designs-{{batch}}.log",
    benchmark:
        f"{SEARCH}/logs/solve_designs-{{batch}}.tsv"
    conda:
        ENVIRONMENT
    priority: 1
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule choose_design:
    """Find the Pareto front, and solve one design from it at full accuracy."""
    input:
        **inputs("choose_design", tried=SOLVED_DESIGNS),
    output:
        study=f"{SEARCH}/chosen.yaml",
        **tables(SEARCH, "designs", "chosen", "limits", "ranking"),
    log:
        f"{SEARCH}/logs/choose_design.log",
    benchmark:
        f"{SEARCH}/logs/choose_design.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
