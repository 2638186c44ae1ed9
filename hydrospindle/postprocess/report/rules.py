"""What a design needs of the workshop, and the design rules that it breaks."""

import math
from collections.abc import Iterable
from pathlib import Path

from hydrospindle.design.rules import Rule, bearing_rules, drawing_tolerances
from hydrospindle.model.supply import RESTRICTOR_KINDS
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import Caution
from hydrospindle.postprocess.report.chapter import Chapter, Listing
from hydrospindle.postprocess.report.results import BearingResults
from hydrospindle.results.table import read_table


def rule_chapter(results: BearingResults) -> list[Chapter]:
    """For a bearing with recesses; for any other, only whether it is as stiff as wanted."""
    section, solved = results.section, results.solved
    chapter = Chapter("Manufacture", _wanted(results))
    if section.recesses:
        speed = results.points["speed_rpm"].abs().max() * math.pi / 30
        rules = bearing_rules(section, speed, (solved["offset"] / solved["gap"]).max())
        chapter.findings.append(broken_rules(rules))
        note = (
            "The tolerances follow Fedorynenko and Sapon, with the bore's form held to a third of"
            " the minimum clearance, and the journal's to a third of that or 2 µm. They keep the"
            " bearing working, and do not make it accurate. A tolerance study shows what they cost"
            " in stiffness, and a spindle with `journal_errors` gives the error motion at speed."
        )
        chapter.blocks.append(
            Listing("Drawing tolerances and filter", drawing_tolerances(section), note)
        )
    return [chapter]


def restrictor_cautions(folder: Path) -> list[Caution]:
    """Return a warning if the restrictors in a bearing's results cannot be made."""
    table = folder / "restrictors.csv"
    if not table.exists():
        return []
    columns = dict(read_table(table).items())
    fault = RESTRICTOR_KINDS[columns["restrictor"].iloc[0]].fault(columns)
    if fault is None:
        return []
    meaning = f"{fault} The figures assume a restrictor that follows its law exactly."
    return [Caution("Impractical restrictor", meaning, "See restrictors.csv", True)]


def broken_rules(rules: Iterable[Rule]) -> tuple[str, str]:
    """Return a finding that lists the design rules that are not met."""
    texts, rules = [], list(rules)
    for rule in (each for each in rules if not each.kept):
        shown = q.Quantity("", "", rule.unit, given=True)
        low, high, value = (float(f"{each:.3g}") for each in (rule.low, rule.high, rule.value))
        advised = shown.change(low, high)
        if math.isinf(low) or math.isinf(high):
            advised = f"at most {shown(high)}" if math.isinf(low) else f"at least {shown(low)}"
        texts.append(f"{rule.name} is {shown(value)} (advised: {advised})")
    if not texts:
        return "Design rules", f"All {len(rules)} design rules are met."
    verb = "is" if len(texts) == 1 else "are"
    count = f"{len(texts)} of {len(rules)} design rules {verb} not met"
    return "Design rules", f"{count}: {'; '.join(texts)}."


def _wanted(results: BearingResults) -> list[tuple[str, str]]:
    if (wanted := results.section.wanted_stiffness) is None:
        return []
    by_closure = results.points.groupby("closure")["stiffness"]
    least = by_closure.min()[by_closure.count() == by_closure.size()]
    text = f"{q.STIFFNESS(wanted)} is "
    if least.empty:
        return [("Wanted", f"{text}NOT met: at each closure, some point has no answer.")]
    if by_closure.ngroups > 1 and len(enough := least[least >= wanted]):
        rows = enough.reset_index()
        where = f"at {len(rows)} of {by_closure.ngroups} closures, {q.CLOSURE.span(rows)}"
        return [("Wanted", f"{text}met {where}: the softest points have {q.STIFFNESS.span(rows)}.")]
    text += "met" if least.max() >= wanted else "NOT met"
    where = f"at a closure of {q.CLOSURE(least.idxmax())}, " if by_closure.ngroups > 1 else ""
    return [("Wanted", f"{text}: {where}the softest point has {q.STIFFNESS(least.max())}.")]
