"""Find a search's front, and pick one design from it."""

from pathlib import Path

import pandas as pd

from hydrospindle.design.search.choice import by_merit, judged, limit_table, weigh
from hydrospindle.design.search.criteria import Criterion
from hydrospindle.design.search.evaluation import evaluate
from hydrospindle.jobs.open_designs import Designs, read_designs
from hydrospindle.pipeline.in_process import InProcess
from hydrospindle.results.search import LIMIT_COLUMNS, RANKING_COLUMNS, design_columns
from hydrospindle.results.table import write_table
from hydrospindle.study.layers import as_text

_TRIES = 8


def run(
    designs: Designs,
    tried: list[Path],
    criteria: list[Criterion],
    rankings: list[list[str]],
    sources: list[Path],
    table: Path,
    chosen: Path,
    study: Path,
    limits: Path,
    ranking: Path,
) -> None:
    """Write all designs and the pick: the best that still keeps its limits at full accuracy."""
    rows = read_designs(tried)
    rows["design"] = rows.index + 1
    for number, variable in enumerate(designs.variables):
        rows[variable.name] = [variable.cell(places[number]) for places in rows["places"]]
    rows = judged(rows.drop_duplicates([each.name for each in designs.variables]), criteria)
    weights = weigh([each.name for each in criteria if each.goal], rankings)
    work, again = InProcess(designs.root.absolute()), []
    for index in by_merit(rows, criteria, weights["weight"])[
        : _TRIES if rows["pareto"].any() else 1
    ]:
        found = evaluate(work, designs.study(rows["places"][index], sources), designs.results)
        own = judged(pd.DataFrame([{**rows.loc[index], **found}], [index]), criteria)
        again.append(own.assign(pareto=rows["pareto"][index], chosen=True))
        if own["feasible"].all():
            again = again[-1:]
            break
    pick = again[0] if again else rows.iloc[:0]
    columns = design_columns(designs.variables, designs.results)
    write_table(rows.assign(chosen=rows.index.isin(pick.index)), columns, table)
    write_table(pick, columns, chosen)
    write_table(limit_table(rows, criteria, pick), LIMIT_COLUMNS, limits)
    write_table(weights, RANKING_COLUMNS, ranking)
    study.write_text(_study_text(designs, pick), encoding="utf-8")


def _study_text(designs: Designs, pick: pd.DataFrame) -> str:
    if pick.empty:
        return "# No design of the search has an answer. designs.csv says why.\n"
    row, name = pick.iloc[0], designs.values["name"]
    values = designs.study(row["places"]) | {"name": f"{name[:53].rstrip(' .')}-chosen"}
    del values["search"]
    values.pop("title", None)
    verdict = "keeps every limit" if row["feasible"] else "is the nearest, but BREAKS A LIMIT"
    heading = f"# Design {row['design']} of the search in {name}. It {verdict}.\n"
    if row["warnings"]:
        heading += f"# Its results have warnings: {row['warnings']}\n"
    return heading + as_text(values)
