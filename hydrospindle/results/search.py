"""The columns of a search's tables."""

from collections.abc import Mapping, Sequence

from hydrospindle.design.search.catalogue import Source
from hydrospindle.design.search.space import Variable
from hydrospindle.results.points import STATUS, WARNINGS
from hydrospindle.results.table import Column

LIMIT_COLUMNS = (
    Column("result", "", "its name"),
    Column("side", "", "at_least or at_most"),
    Column("limit", "", "in the unit of the result"),
    Column("broken_by", "", "the number of solved designs that break it"),
    Column("broken_alone", "", "of those that break no other"),
    Column("front_against", "", "of the front's designs that lie within 5 % of it"),
    Column("margin", "1", "by which the chosen design keeps it; negative if it does not"),
)
RANKING_COLUMNS = (
    Column("objective", "", "its name"),
    Column("mean_rank", "1", "1 is the weightiest"),
    Column("weight", "1", "in the choice"),
    Column("concordance", "1", "Kendall's W of several rankings: 1 if all agree"),
    Column("p_value", "1", "the chance of so much agreement among random rankings, by chi-square"),
)


def design_columns(variables: Sequence[Variable], sources: Mapping[str, Source]) -> list[Column]:
    """Those of designs.csv and chosen.csv."""
    return [
        Column("design", "", "its number"),
        Column("round", "", "0 for a probe, or its generation"),
        Column("status", "", f"{STATUS.meaning}, impossible"),
        Column("feasible", "", "whether it keeps every limit"),
        Column("pareto", "", "whether no feasible design beats it in every objective"),
        Column("chosen", "", "whether it is the pick or, with none feasible, the nearest"),
        *(Column(each.name, each.unit or "", "variable") for each in variables),
        *(source.column._replace(name=name) for name, source in sources.items()),
        Column("violation", "1", "the sum of ln(1 + share by which a limit is missed)"),
        WARNINGS,
        Column("reason", "", "why it has no answer"),
    ]
