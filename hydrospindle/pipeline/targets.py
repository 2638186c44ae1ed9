"""Let `snakemake solve_sleeve` work, although Snakemake cannot target a rule with wildcards."""

from collections.abc import Callable
from typing import Any


def allow_rule_targets(workflow: Any, expand: Callable[[frozenset[str]], frozenset[str]]) -> None:  # noqa: ANN401
    """Pass the command line's targets through `expand`.

    Snakemake hands them to the workflow only after reading the Snakefile, and has no hook for
    that moment. Should it stop doing so, `--until RULE` still works.
    """

    def set_attribute(self: object, name: str, value: Any) -> None:  # noqa: ANN401
        if name == "dag_settings" and value is not None and value.targets:
            value.targets = expand(frozenset(value.targets))
        object.__setattr__(self, name, value)

    workflow.__class__ = type("Workflow", (type(workflow),), {"__setattr__": set_attribute})
