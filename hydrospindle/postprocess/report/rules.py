"""Report the design rules that a design does not meet, and what it needs from the workshop."""

import math
from collections.abc import Iterable

from hydrospindle.design.rules import Rule, bearing_rules, drawing_tolerances
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.blocks import Chapter, DrawingTolerances, Finding
from hydrospindle.postprocess.report.results import BearingResults


def manufacture_chapter(results: BearingResults) -> list[Chapter]:
    """Check the required stiffness and, for a bearing with recesses, the design rules."""
    section, solved, chapter = results.section, results.solved, Chapter("Manufacture")
    if section.wanted_stiffness is not None:
        chapter.conclude("Requirement", _required_stiffness(results, section.wanted_stiffness))
    if section.recesses:
        speed = results.points["speed_rpm"].abs().max() * math.pi / 30
        rules = bearing_rules(section, speed, (solved["offset"] / solved["gap"]).max())
        chapter.findings.append(rule_finding(rules))
        chapter.blocks.append(DrawingTolerances(drawing_tolerances(section)))
    return [chapter]


def rule_finding(rules: Iterable[Rule]) -> Finding:
    """Return a finding that lists the design rules that are not met."""
    texts, rules = [], list(rules)
    for rule in (each for each in rules if not each.kept):
        shown = q.Quantity("", "", rule.unit, given=True)
        low, high, value = (float(f"{each:.3g}") for each in (rule.low, rule.high, rule.value))
        advised = shown.change(low, high)
        if math.isinf(low) or math.isinf(high):
            advised = f"at most {shown(high)}" if math.isinf(low) else f"at least {shown(low)}"
        texts.append(f"{rule.name} is {shown(value)} (recommended: {advised})")
    if not texts:
        return "Design rules", f"All {len(rules)} design rules are met."
    count = f"{len(texts)} of {len(rules)} design rules {'is' if len(texts) == 1 else 'are'}"
    return "Design rules", f"{count} not met: {'; '.join(texts)}."


def _required_stiffness(results: BearingResults, wanted: float) -> str:
    by_closure = results.points.groupby("closure")["stiffness"]
    least = by_closure.min()[by_closure.count() == by_closure.size()]
    text = f"The required stiffness of {q.STIFFNESS(wanted)} is"
    if least.empty:
        return f"{text} NOT met: at each closure, some point has no solution."
    if by_closure.ngroups > 1 and len(rows := least[least >= wanted].reset_index()):
        text += f" met at {len(rows)} of {by_closure.ngroups} closures ({q.CLOSURE.span(rows)})."
        return f"{text} The softest point at each of them has {q.STIFFNESS.span(rows)}."
    text += " met:" if least.max() >= wanted else " NOT met:"
    if by_closure.ngroups > 1:
        text += f" at the best closure, {q.CLOSURE(least.idxmax())},"
    return f"{text} the softest point has {q.STIFFNESS(least.max())}."
