"""The tables of a design search."""

from collections.abc import Iterable

from hydrospindle.results.table import STATUS, WARNINGS, Column, Table

LIMITS = Table.of(
    "limits",
    "How many designs each limit rules out, and the chosen design's margin",
    Column("result", "", "name of the result that is limited"),
    Column("side", "", "kind of limit: at_least or at_most"),
    Column("limit", "", "value of the limit, in the unit of the result"),
    Column("broken_by", "", "number of solved designs that violate this limit"),
    Column("broken_alone", "", "number of solved designs that violate this limit and no other"),
    Column("front_against", "", "number of designs on the Pareto front within 5 % of this limit"),
    Column("margin", "1", "the chosen design's relative margin; negative if it violates the limit"),
)
RANKING = Table.of(
    "ranking",
    "Weights of the objectives, from their rankings",
    Column("objective", "", "name of the objective"),
    Column("mean_rank", "1", "mean rank of the objective; 1 is the most important"),
    Column("weight", "1", "weight of the objective in the choice of a design"),
    Column("concordance", "1", "agreement of several rankings, as Kendall's W; 1 if all agree"),
    Column("p_value", "1", "probability that random rankings agree this well (chi-square test)"),
)
DESIGNS = Table.of("designs", "Every design that the search tried")
CHOSEN = Table.of("chosen", "The chosen design, solved again at full accuracy")


def design_tables(variables: Iterable[Column], results: Iterable[Column]) -> tuple[Table, Table]:
    """Return designs.csv and chosen.csv, with the columns of these variables and results."""
    columns = [
        Column("design", "", "number of the design"),
        Column("round", "", "0 for the initial sample, or else the optimiser's generation"),
        Column("status", "", f"{STATUS.meaning}, impossible"),
        Column("feasible", "", "whether the design meets every limit"),
        Column("pareto", "", "whether the design is on the Pareto front of the feasible designs"),
        Column("chosen", "", "whether it is the chosen design; the nearest if none is feasible"),
        *variables,
        *results,
        Column("violation", "1", "sum over the violated limits of ln(1 + relative violation)"),
        WARNINGS,
        Column("reason", "", "why the design has no solution"),
    ]
    return DESIGNS.with_columns(columns), CHOSEN.with_columns(columns)
