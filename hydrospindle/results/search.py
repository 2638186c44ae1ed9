"""The tables of a design search."""

from collections.abc import Iterable

from hydrospindle.results.table import STATUS, WARNINGS, Column, Table

LIMITS = Table(
    "limits",
    "What each limit costs",
    (
        Column("result", "", "its name"),
        Column("side", "", "at_least or at_most"),
        Column("limit", "", "in the unit of the result"),
        Column("broken_by", "", "the number of solved designs that break it"),
        Column("broken_alone", "", "of those that break no other"),
        Column("front_against", "", "of the front's designs that lie within 5 % of it"),
        Column("margin", "1", "by which the chosen design keeps it; negative if it does not"),
    ),
)
RANKING = Table(
    "ranking",
    "The objectives' weights",
    (
        Column("objective", "", "its name"),
        Column("mean_rank", "1", "1 is the weightiest"),
        Column("weight", "1", "in the choice"),
        Column("concordance", "1", "Kendall's W of several rankings: 1 if all agree"),
        Column(
            "p_value", "1", "the chance of so much agreement among random rankings, by chi-square"
        ),
    ),
)
DESIGNS = Table("designs", "Every design of the search", ())
CHOSEN = Table("chosen", "The chosen design, at full accuracy", ())


def design_tables(variables: Iterable[Column], results: Iterable[Column]) -> tuple[Table, Table]:
    """Return designs.csv and chosen.csv, with the columns of these variables and results."""
    columns = [
        Column("design", "", "its number"),
        Column("round", "", "0 for a probe, or its generation"),
        Column("status", "", f"{STATUS.meaning}, impossible"),
        Column("feasible", "", "whether it keeps every limit"),
        Column("pareto", "", "whether no feasible design beats it in every objective"),
        Column("chosen", "", "whether it is the pick or, with none feasible, the nearest"),
        *variables,
        *results,
        Column("violation", "1", "the sum of ln(1 + share by which a limit is missed)"),
        WARNINGS,
        Column("reason", "", "why it has no answer"),
    ]
    return DESIGNS.with_columns(columns), CHOSEN.with_columns(columns)
