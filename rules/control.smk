rule simulate_valves:
    """Margins and step response of the flow valves' loop."""
    input:
        unpack(plan.inputs("simulate_valves")),
    output:
        **tables(PART + "/", ["valves", "valve_step", "valve_loop"]),
    log:
        PART + "/logs/simulate_valves.log",
    benchmark:
        PART + "/logs/simulate_valves.tsv"
    resources:
        **plan.resources("simulate_valves"),
    shell:
        job("shared-list", "valves valve_step valve_loop")


rule map_orbit:
    """The orbit under the cut at each closure."""
    input:
        unpack(plan.inputs("map_orbit")),
    output:
        **table(PART + "/closures"),
    log:
        PART + "/logs/map_orbit.log",
    benchmark:
        PART + "/logs/map_orbit.tsv"
    resources:
        **plan.resources("map_orbit"),
    shell:
        job("shared-list", "table")


rule simulate_relay:
    """The limit cycle of the relay and the cylinder."""
    input:
        unpack(plan.inputs("simulate_relay")),
    output:
        **tables(PART + "/", ["relay", "relay_trace"]),
    log:
        PART + "/logs/simulate_relay.log",
    benchmark:
        PART + "/logs/simulate_relay.tsv"
    resources:
        **plan.resources("simulate_relay"),
    shell:
        job("shared-list", "relay relay_trace")


rule simulate_stepper:
    """The stepper's moves to the allowed orbit."""
    input:
        unpack(plan.inputs("simulate_stepper")),
    output:
        **table(PART + "/stepper"),
    log:
        PART + "/logs/simulate_stepper.log",
    benchmark:
        PART + "/logs/simulate_stepper.tsv"
    resources:
        **plan.resources("simulate_stepper"),
    shell:
        job("shared-list", "table")


rule find_schedule:
    """The stiffest closure for each speed and load."""
    input:
        unpack(plan.inputs("find_schedule")),
    output:
        **table(PART + "/schedule"),
    log:
        PART + "/logs/find_schedule.log",
    benchmark:
        PART + "/logs/find_schedule.tsv"
    resources:
        **plan.resources("find_schedule"),
    shell:
        job("shared-list", "table")
