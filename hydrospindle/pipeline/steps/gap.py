"""Analyse measured parts, and put the gap function together."""

from typing import TYPE_CHECKING

from hydrospindle.model.specs import DriveSpec, FormSpec, GapSpec
from hydrospindle.pipeline.effort import table_effort
from hydrospindle.pipeline.step import Files, step
from hydrospindle.pipeline.steps.sleeve import adjust_sleeve, mesh_sleeve, solve_sleeve

if TYPE_CHECKING:
    from hydrospindle.analysis.measurements import MeasuredForm
    from hydrospindle.pipeline.planning import StudyPlan


def plan(study: "StudyPlan") -> None:
    """Plan each bearing's gap function, and the tables of its sleeve and its measured parts."""
    for bearing in study.bearings.values():
        spec, forms = bearing.spec, {}
        for each in spec.measured:
            effort = table_effort(sum(file.stat().st_size for file in each.files) // 10)
            forms[each.part] = bearing.share(analyse_form(each.form), (), effort, each.files)
        readers = [job for job in (*forms.values(), *bearing.jobs(mesh_sleeve)) if job.sources]
        # A file that a job has read has passed the check before.
        if not all(map(study.is_finished, readers)):
            from hydrospindle.analysis.inputs import check_bearing_files

            check_bearing_files(study.loaded, bearing.name)

        keys = {part: job.digest for part, job in forms.items()}
        adjusted = bearing.jobs(adjust_sleeve)
        chucked = bearing.jobs(solve_sleeve) if spec.gap.chuck else []
        gap = bearing.add(fit_gap(spec.gap, keys), [*adjusted, *chucked, *forms.values()])
        if forms:
            bearing.add(tabulate_form(keys), forms.values())
        if spec.sleeve:
            bearing.add(tabulate_sleeve(spec.sleeve.drive), [*adjusted, gap])


@step("Analysing a measured part")
def analyse_form(files: Files, spec: FormSpec) -> None:
    """Write a part's form errors, and the rows that describe each of its sections."""
    from hydrospindle.analysis.measurements import measure_part
    from hydrospindle.results.work_files import save

    save(measure_part(spec, files.sources), files.output("form"))


@step("Fitting the gap function")
def fit_gap(files: Files, spec: GapSpec, forms: dict[str, str]) -> None:
    """Write gap.json. `forms` has the key of each measured part's shared folder."""
    from hydrospindle.analysis import gap
    from hydrospindle.model.condensed import CondensedSleeve
    from hydrospindle.model.lands import AdjustedLands
    from hydrospindle.results.film_files import write_gap
    from hydrospindle.results.work_files import load

    lands, condensed = files.optional("lands"), files.optional("condensed")
    function = gap.fit_gap(
        spec,
        {part: form.errors for part, form in _load_forms(files, forms).items()},
        load(AdjustedLands, lands) if lands else None,
        load(CondensedSleeve, condensed) if condensed else None,
    )
    write_gap(function, files.output("gap"))


@step("Tabulating the sleeve")
def tabulate_sleeve(files: Files, drive: DriveSpec) -> None:
    """Write sleeve.csv, and the same unrounded for the jobs that solve points."""
    import pandas as pd

    from hydrospindle.analysis import gap
    from hydrospindle.results.film_files import read_gap
    from hydrospindle.results.sleeve import SLEEVE
    from hydrospindle.results.work_files import load, save

    rows = load(pd.DataFrame, files.input("rows"))
    results = gap.tabulate_sleeve(rows, read_gap(files.input("gap")), drive)
    files.write(SLEEVE, results.table)
    save(results, files.output("adjustment"))


@step("Tabulating the measured parts")
def tabulate_form(files: Files, forms: dict[str, str]) -> None:
    """Write the roundness, the harmonics and the profile of each measured section."""
    import pandas as pd

    from hydrospindle.results.form import HARMONICS, PROFILES, ROUNDNESS

    loaded = _load_forms(files, forms)
    for table in (ROUNDNESS, HARMONICS, PROFILES):
        parts = (getattr(form, table.name).assign(part=part) for part, form in loaded.items())
        files.write(table, pd.concat(parts))


def _load_forms(files: Files, keys: dict[str, str]) -> dict[str, "MeasuredForm"]:
    if not keys:
        return {}
    from hydrospindle.analysis.measurements import MeasuredForm
    from hydrospindle.results.work_files import load

    return {part: load(MeasuredForm, files.input("forms", key)) for part, key in keys.items()}
