"""The jobs of a search: rounds of proposals, each solved in batches, and the choice."""

from collections.abc import Iterator
from itertools import pairwise

from hydrospindle.analysis.inputs import kept_as, named_keys
from hydrospindle.pipeline.code import code_digest
from hydrospindle.pipeline.effort import Effort, table_effort
from hydrospindle.pipeline.outputs import IN_PROCESS, INPUTS
from hydrospindle.pipeline.shared import Job, ResultFile
from hydrospindle.study.load import StudyFile
from hydrospindle.study.search import SearchSection

# A batch takes about so long, unless that would make too many.
_SECONDS, _MOST_BATCHES = 60, 200


def search_jobs(loaded: StudyFile, section: SearchSection) -> Iterator[Job]:
    """The batches do not depend on the number of cores, so any run can finish another's."""
    # Studies without a search need none of what these import.
    from hydrospindle.design.search.definition import read_search
    from hydrospindle.design.search.space import with_keys

    search, study, files = read_search(loaded, section), loaded.study, named_keys(loaded)
    places, work = kept_as(loaded), f"{study.name}/search/work"
    values = with_keys(search.values, [(k, f"../{INPUTS}/{places[p]}") for k, p in files.items()])
    designs = {
        "variables": search.variables,
        "results": search.sources,
        "file_keys": list(files),
        "root": {"$file": "."},
        "code": [code_digest(f"hydrospindle.jobs.{rule}") for rule in IN_PROCESS],
    }
    plain = {key: value for key, value in values.items() if key not in ("title", "control")}
    drafted = {**designs, "values": plain | {"accuracy": section.accuracy}}
    one = _effort(loaded, {source.table for source in search.sources.values()})
    paths, solved = list(files.values()), list[ResultFile]()
    for generation, count in enumerate(
        [section.probes, *[section.population] * section.generations]
    ):
        proposed = {"count": count, "variables": len(search.variables), "seed": section.seed}
        earlier = {"tried": list(solved), "criteria": search.criteria if solved else []}
        effort = table_effort(10 * section.designs)
        yield Job("propose_designs", {**proposed, **earlier}, effort, number=generation)
        # An even number, for the two cores of a small machine.
        batches = min(2 * (1 + int(count * one.seconds / _SECONDS / 2)), _MOST_BATCHES, count)
        for part in pairwise(count * number // batches for number in range(batches + 1)):
            share = {
                "proposals": ResultFile(f"{work}/propose_designs-{generation}.json"),
                "part": part,
            }
            effort = Effort(one.megabytes, one.seconds * (part[1] - part[0]))
            settings = {"designs": drafted, "generation": generation, **share}
            yield Job("solve_designs", settings, effort, paths, number=len(solved) + 1)
            solved.append(ResultFile(f"{work}/solve_designs-{len(solved) + 1}.json"))
    wanted = {"tried": solved, "criteria": search.criteria, "rankings": section.rankings}
    settings = {"designs": {**designs, "values": values}, **wanted}
    yield Job("choose_design", settings, Effort(2 * one.megabytes, 30 * one.seconds), paths)


def _effort(loaded: StudyFile, tables: set[str]) -> Effort:
    """That of one design, roughly."""
    study, seconds, megabytes = loaded.study, 0.0, 300.0
    spindle = study.spindle if any(table.startswith("spindle/") for table in tables) else None
    for name, bearing in study.bearings.items():
        own = {
            table.rpartition("/")[2] for table in tables if table.startswith(f"bearings/{name}/")
        }
        points = len(bearing.all_points) * bool(own) + 30 * ("capacity" in own)
        if spindle and any(support.bearing == name for support in spindle.supports):
            points += 5 * len(spindle.cases) + 100 * len(spindle.orbit_cases) * (
                "spindle/error_motion" in tables
            )
        slower = (3 if bearing.sleeve else 1) * (10 if bearing.journal_errors.harmonics else 1)
        seconds += bool(points) * (0.3 + 0.05 * slower * points + 15 * bool(bearing.sleeve))
        megabytes = max(megabytes, 2500 * bool(points and bearing.sleeve))
    return Effort(megabytes, seconds + 0.2)
