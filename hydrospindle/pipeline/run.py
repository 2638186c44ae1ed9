"""One run of the workflow: what happens around Snakemake's own work."""

import csv
import errno
import logging
import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from hydrospindle.pipeline import tidy
from hydrospindle.pipeline.digests import text_digest
from hydrospindle.pipeline.faults import full_disk, no_room, report_the_rest
from hydrospindle.pipeline.locations import DEFAULT_STUDY, PACKAGE, STUDY_VARIABLE
from hydrospindle.pipeline.locks import Locks
from hydrospindle.pipeline.outputs import COMPARISON, REPORT, SHARED, SHARED_RULES
from hydrospindle.pipeline.plan import Plan

# Where the jobs on a cluster's nodes find the plan.
_PLAN_VARIABLE = "HYDROSPINDLE_PLAN"
# Beyond this many, more batches would only wait in a cluster's queue.
_CLUSTER_SLOTS = 8


class Run:
    """Plans for Snakemake's workflow, and watches over its execution.

    A study that is refused ends the process with exit code 2, once any others have run.
    """

    def __init__(self, workflow: Any) -> None:  # noqa: ANN401
        self._workflow, self._started, self._refused = workflow, time.time(), list[Exception]()
        if not workflow.is_main_process and _PLAN_VARIABLE in os.environ:
            self.plan = Plan.from_snapshot(Path(os.environ[_PLAN_VARIABLE]).read_text("utf-8"))
            return
        self.plan = self._make_plan(workflow.config)
        self._shared = Path(self.plan.root + SHARED)
        self._snapshot = self._shared / f"plan-{text_digest(' '.join(self.plan.parts))}.json"
        if workflow.is_main_process:
            _intercept(workflow, self.plan.expand_targets, self._execute)

    @property
    def command(self) -> str:
        """The start of a job's shell command, which runs this very code."""
        code, python = shlex.quote(str(PACKAGE.parent)), shlex.quote(sys.executable)
        return f"env PYTHONPATH={code} {python} -P -m hydrospindle.jobs {self.plan.root or '.'}"

    def start(self) -> None:
        """Snakemake knows now which jobs it will run."""
        if not self._workflow.touch:
            tidy.set_aside(self.plan, self._pending())
        if self.plan.cluster:
            self._snapshot.write_text(self.plan.snapshot(), encoding="utf-8")

    def _make_plan(self, config: dict[str, object]) -> Plan:
        from hydrospindle.pipeline.planner import plan_studies  # slow, and a node does without

        for key in sorted(set(config) - {"study"}):
            print(f"--config: {key}: is not a known key; the only one is study", file=sys.stderr)
            raise SystemExit(2)
        given, limits = os.environ.get(STUDY_VARIABLE), self._workflow.resource_settings
        plan = Plan("" if given else "results/", cluster=limits.nodes is not None)
        slots = min(limits.cores or 1, len(os.sched_getaffinity(0)))
        slots = min(limits.nodes, _CLUSTER_SLOTS) if plan.cluster else slots
        path = Path(given or str(config.get("study", DEFAULT_STUDY)))
        self._refused += plan_studies(path, plan, slots)
        print(*self._refused, sep="\n", end="\n" * bool(self._refused), file=sys.stderr)
        if not plan.parts:
            raise SystemExit(2)
        return plan

    def _execute(self, execute: Callable[[], None], dry: bool) -> None:
        if dry:
            execute()
        else:
            try:
                with Locks(self._shared) as locks:
                    self._claim(locks)
                    self._watch(execute, locks)
            except Exception as error:
                code = getattr(error, "errno", None)
                full = code in (errno.ENOSPC, errno.EDQUOT)
                if message := no_room(self._shared.parent) if full else full_disk(self._shared):
                    raise SystemExit(message) from None
                if code in (errno.EACCES, errno.EROFS):
                    raise SystemExit(f"The results cannot be written: {error}") from None
                raise
        if self._refused:
            print(
                "These were refused, and have not run:", *self._refused, sep="\n", file=sys.stderr
            )
            raise SystemExit(2)

    def _claim(self, locks: Locks) -> None:
        plan = self.plan
        for study in plan.parts:
            if not locks.take(study.removeprefix(plan.root)):
                raise SystemExit(
                    f"{Path(study).resolve()}: is locked by another run that is still alive."
                    " Wait for that one, or stop it."
                )
        if message := full_disk(self._shared):
            raise SystemExit(message)
        unmade = [
            folder
            for folder, jobs in sorted(plan.jobs.items())
            if any(not Path(folder, SHARED_RULES[r]).exists() for r in SHARED_RULES.keys() & jobs)
        ]
        for folder in unmade:
            if not locks.take(folder.removeprefix(plan.root)):
                print(f"Waiting for another run, which is making {folder}", file=sys.stderr)
                locks.take(folder.removeprefix(plan.root), wait=True)
        tidy.clear_staging([*unmade, *(f for s, parts in plan.parts.items() for f in (s, *parts))])

    def _watch(self, execute: Callable[[], None], locks: Locks) -> None:
        if self.plan.cluster:
            os.environ[_PLAN_VARIABLE] = str(self._snapshot.resolve())
            self._workflow.register_envvars(_PLAN_VARIABLE)
        elif "mem_mb" not in self._workflow.global_resources:
            memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
            self._workflow.register_resource("mem_mb", memory // 10**6)
        # On a full disk, every line of Snakemake's log would print a traceback.
        logging.raiseExceptions = False
        try:
            execute()
        except Exception:
            if failed := list(self._failed()):
                report_the_rest(self.plan, self._pending(), failed)
            raise
        finally:
            self._announce()
        tidy.clear_up(self.plan)
        if locks.take_all():
            tidy.prune_shared(self.plan)

    def _pending(self) -> set[str]:
        return {str(file) for job in self._workflow.dag.needrun_jobs() for file in job.output}

    def _failed(self) -> Iterator[tuple[str, str, str]]:
        for failed in getattr(self._workflow.scheduler, "failed", ()):
            jobs = list(failed.jobs) if failed.is_group() else [failed]
            # Of a group, those are at fault that say so.
            logs = [(job, Path(job.log[0])) for job in jobs]
            said = [(j, log) for j, log in logs if log.exists() and b"Failed: " in log.read_bytes()]
            for job, log in said or logs:
                yield str(log).rpartition("/logs/")[0], job.rule.name, str(log)

    def _announce(self) -> None:
        pages = [Path(study, REPORT) for study in self.plan.parts]
        for page in (*pages, Path(self.plan.root + COMPARISON)):
            if page.exists() and page.stat().st_mtime >= self._started:
                print(f"{page.stem.title()}: {page.resolve()}")
                if _found_nothing(page.with_name("search") / "chosen.csv"):
                    print("  Its search found NO design that keeps every limit.")


def _found_nothing(chosen: Path) -> bool:
    if not chosen.exists():
        return False
    with chosen.open(encoding="utf-8-sig", newline="") as file:
        return not any(row["feasible"].lower() == "true" for row in csv.DictReader(file))


def _intercept(
    workflow: Any,  # noqa: ANN401
    expand: Callable[[frozenset[str]], frozenset[str]],
    around: Callable[[Callable[[], None], bool], None],
) -> None:
    """Pass the command line's targets through `expand`, and the execution through `around`.

    Snakemake cannot target a rule with wildcards, and its handlers miss a run with nothing to do.
    It has no hook for either, so the workflow's class is swapped for one that has.
    """
    usual = type(workflow)

    def set_attribute(self: object, name: str, value: Any) -> None:  # noqa: ANN401
        if name == "dag_settings" and value is not None and value.targets:
            value.targets = expand(frozenset(value.targets))
        object.__setattr__(self, name, value)

    def execute(self: object, executor_plugin: Any, **options: object) -> None:  # noqa: ANN401
        dry = executor_plugin.common_settings.dryrun_exec
        around(lambda: usual.execute(self, executor_plugin, **options), dry)

    methods = {"__setattr__": set_attribute, "execute": execute}
    workflow.__class__ = type("Workflow", (usual,), methods)
