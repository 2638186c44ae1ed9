"""What a design needs of the workshop, and the design rules that it breaks."""

import math
from collections.abc import Iterable

from hydrospindle.design.rules import Rule, bearing_rules, drawing_needs
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.chapter import Chapter, Listing
from hydrospindle.postprocess.report.results import BearingResults


def rule_chapter(results: BearingResults) -> list[Chapter]:
    """For a bearing with recesses; for any other, only whether it is as stiff as wanted."""
    section, solved = results.section, results.solved
    chapter = Chapter("Manufacture", _wanted(results))
    if section.recesses:
        speed = results.points["speed_rpm"].abs().max() * math.pi / 30
        rules = bearing_rules(section, speed, (solved["offset"] / solved["gap"]).max())
        chapter.findings.append(broken_rules(rules))
        note = (
            "After the monograph, with the bore's form held to a third of the smallest gap and the"
            " journal's to a third of that, or 2 µm. A tolerance study shows what it really bears."
        )
        chapter.blocks.append(
            Listing("Drawing tolerances and filter", drawing_needs(section), note)
        )
    return [chapter]


def broken_rules(rules: Iterable[Rule]) -> tuple[str, str]:
    """A finding that lists them."""
    texts, rules = [], list(rules)
    for rule in (each for each in rules if not each.kept):
        shown = q.Quantity("", "", rule.unit, given=True)
        low, high, value = (float(f"{each:.3g}") for each in (rule.low, rule.high, rule.value))
        advised = shown.change(low, high)
        if math.isinf(low) or math.isinf(high):
            advised = f"at most {shown(high)}" if math.isinf(low) else f"at least {shown(low)}"
        texts.append(f"{rule.name} is {shown(value)} (advised: {advised})")
    if not texts:
        return "Design rules", f"It keeps all {len(rules)} of the monograph's."
    return (
        "Design rules",
        f"It breaks {len(texts)} of the monograph's {len(rules)}: {'; '.join(texts)}.",
    )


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
    where = f"at a closure of {q.CLOSURE(least.idxmax())}, " * (by_closure.ngroups > 1)
    return [("Wanted", f"{text}: {where}the softest point has {q.STIFFNESS(least.max())}.")]
