"""Let a rule with wildcards be named as a target: the one use of Snakemake's internals.

Snakemake refuses such a target and has no hook at which to translate it. This module wraps the
method that reads the targets, which is why Snakemake's minor version is pinned.
"""

from typing import Any

from hydrospindle.pipeline.wiring import Wiring

# Each of these names was once a job of its own, and users' commands may still give it.
OTHER_NAMES = {
    "estimate_error": "solve_again",
    "write_fields": "solve_again",
    "write_workbook": "write_report",
}


def allow_rules_as_targets(workflow: Any, rules: Any, wiring: Wiring) -> None:
    """Replace a rule's name among the targets by the outputs of all its jobs.

    The new settings files are added to any targets. Snakemake would otherwise not ask for a
    missing input of a job whose outputs are all there.
    """
    prepare_dag = workflow._prepare_dag

    def name_of(step: str) -> str:
        return getattr(rules, step).rule.name

    def with_our_targets(*args: object, **kwargs: object) -> None:
        meant = {name_of(other): name_of(step) for other, step in OTHER_NAMES.items()}
        for flag in ("targets", "forcerun", "until", "omit_from"):
            given = getattr(workflow.dag_settings, flag)
            setattr(workflow.dag_settings, flag, frozenset(meant.get(each, each) for each in given))
        steps = {name_of(step): step for step in wiring.steps}
        targets = set(workflow.dag_settings.targets or [workflow.default_target])
        named = {steps[name] for name in targets & steps.keys()}
        for job in wiring.plan.jobs.values():
            if job.step in named:
                targets.update(map(wiring.path, wiring.outputs_of(job).values()))
        workflow.dag_settings.targets = frozenset(
            targets - steps.keys() | wiring.new_settings.keys()
        )
        prepare_dag(*args, **kwargs)

    workflow._prepare_dag = with_our_targets
