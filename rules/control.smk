rule find_schedule:
    """Find the stiffest closure for each speed and load."""
    input:
        **inputs(
            "find_schedule",
            points=rules.tabulate_points.output.points,
            sleeve=rules.tabulate_sleeve.output.sleeve,
        ),
    output:
        **tables(CONTROL, "schedule"),
    log:
        f"{CONTROL}/logs/find_schedule.log",
    benchmark:
        f"{CONTROL}/logs/find_schedule.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule simulate_valves:
    """Find the margins and the step response of the flow valves' loop."""
    input:
        **inputs("simulate_valves", **MODEL),
    output:
        **tables(CONTROL, "valves", "valve_step", "valve_loop"),
    log:
        f"{CONTROL}/logs/simulate_valves.log",
    benchmark:
        f"{CONTROL}/logs/simulate_valves.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule map_orbit:
    """Find the orbit under the cut at each closure."""
    input:
        **inputs("map_orbit", **MODEL),
    output:
        **tables(CONTROL, "closures"),
    log:
        f"{CONTROL}/logs/map_orbit.log",
    benchmark:
        f"{CONTROL}/logs/map_orbit.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule simulate_relay:
    """Find the limit cycle of the relay and the cylinder."""
    input:
        **inputs("simulate_relay", closures=rules.map_orbit.output.closures),
    output:
        **tables(CONTROL, "relay", "relay_trace"),
    log:
        f"{CONTROL}/logs/simulate_relay.log",
    benchmark:
        f"{CONTROL}/logs/simulate_relay.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP


rule simulate_stepper:
    """Follow the stepper's moves to the allowed orbit."""
    input:
        **inputs("simulate_stepper", closures=rules.map_orbit.output.closures),
    output:
        **tables(CONTROL, "stepper"),
    log:
        f"{CONTROL}/logs/simulate_stepper.log",
    benchmark:
        f"{CONTROL}/logs/simulate_stepper.tsv"
    conda:
        ENVIRONMENT
    resources:
        **RESOURCES,
    params:
        command=wiring.command,
    shell:
        STEP
