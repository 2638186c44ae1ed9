"""Put the sheets of a bearing's parts together, from the study and its results."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from hydrospindle.model.designs import Bush, OwnSleeve
from hydrospindle.model.fixed_bush import FixedBush
from hydrospindle.model.status import Status
from hydrospindle.postprocess import display
from hydrospindle.postprocess.drawings import bush_views, notes, shaft_views, sizes, sleeve_views
from hydrospindle.postprocess.drawings import numbers as n
from hydrospindle.postprocess.drawings.files import svg_text
from hydrospindle.postprocess.drawings.limits import Limits, limits_of
from hydrospindle.postprocess.drawings.sheet import Notes, Sheet, arranged
from hydrospindle.postprocess.drawings.view import View
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import serious_warnings
from hydrospindle.postprocess.report.results import TableFolder
from hydrospindle.postprocess.report.workability import obstacles
from hydrospindle.results.checksums import file_checksum
from hydrospindle.results.files import STUDY_COPY
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.steel import with_collars
from hydrospindle.study.study import StudyDefinition
from hydrospindle.study.thermal import ThermalSection
from hydrospindle.study.thrust import ThrustSection

_COLUMNS = ["status", "warnings", "flow", "end_leakage"]


@dataclass
class Parts:
    """The parts of one bearing.

    Attributes:
        rows: These are all that the bearing was solved for, with their status, warnings and flow.
        folder: This holds the study's results, if it has been run.
    """

    study: StudyDefinition
    name: str
    rows: pd.DataFrame
    folder: Path | None = None

    @classmethod
    def of_results(cls, study: StudyDefinition, name: str, folder: Path) -> "Parts":
        """Return a bearing's parts for its own points, its spindle's cases and its service."""
        found = [TableFolder(folder / study.folder_of(name) / name).table("points")]
        users = study.spindle.supports_on(name) if study.spindle else [name]
        for part, table, column in (
            ("spindle", "supports", "support"),
            ("service", "bearing_cases", "bearing"),
        ):
            if len(rows := TableFolder(folder / part).table(table)):
                found.append(rows[rows[column].isin(users)].assign(status=Status.OK.value))
        return cls(
            study,
            name,
            pd.concat([each.filter(_COLUMNS) for each in found], ignore_index=True),
            folder,
        )

    @cached_property
    def flow(self) -> float:
        """The largest flow through the bearing, in m³/s."""
        return float(self.rows.filter(["flow", "end_leakage"]).fillna(0).to_numpy().max(initial=0))

    @cached_property
    def limits(self) -> Limits:
        """The bearing's tolerances."""
        return limits_of(self.study, self.name, self.folder)

    @cached_property
    def bush(self) -> FixedBush:
        """A journal bearing's bush. With a sleeve, only its bore counts."""
        return sizes.fixed_bush(self.study.bearings[self.name], self.flow)

    @property
    def obstacles(self) -> list[str]:
        """What cannot be built or worked."""
        section = self.study.any_bearing(self.name)
        return [*obstacles(section, self.limits, self._table("restrictors"), self._table("sleeve"))]

    def _table(self, name: str) -> pd.DataFrame:
        if self.folder is None:
            return pd.DataFrame()
        return TableFolder(self.folder / self.study.folder_of(self.name) / self.name).table(name)

    @property
    def heading(self) -> list[str]:
        """The lines of the title block."""
        unit = "inches" if display.current().in_inches else "mm"
        issue = f"Study {self.study.name}"
        if self.folder and (copy := self.folder / STUDY_COPY).exists():
            issue += f", revision {file_checksum(copy)[:8]}"
        return [
            self.name,
            " ".join((self.study.title or "").split()),
            issue,
            f"Sizes in {unit}.",
        ]

    @property
    def names(self) -> tuple[str, str]:
        """The names of the part that stands still, and of the one that turns."""
        if self.name in self.study.thrust_bearings:
            return "pad", "collar"
        return "sleeve" if self.study.bearings[self.name].sleeve else "bush", "journal"

    def main_views(self) -> list[View]:
        """Return the one or two views that show the most of the part which stands still."""
        section, tolerance = self.study.any_bearing(self.name), self.limits.clearance.value
        if isinstance(section, ThrustSection):
            hole = sizes.feed_diameters(section.layout, self.flow)[0]
            return shaft_views.pad_views(
                section, max(_collar_width(section), 2 * section.recess.depth), hole
            )
        design, bush = section.design, self.bush
        if section.sleeve is None:
            return [bush_views.axial_section(bush, tolerance), bush_views.cross_section(bush)]
        if isinstance(design, Bush):
            return [sleeve_views.hydroplastic_section(design, bush, tolerance)]
        if design is None or isinstance(design, OwnSleeve):
            return [bush_views.unrolled_bore(bush)]
        geometry, is_slotted = (
            section.sleeve.geometry(design.layout, section.recess_depth),
            section.sleeve.kind == "slotted",
        )
        views = [sleeve_views.sleeve_section(geometry, bush, tolerance, is_slotted)]
        return [*views, sleeve_views.sleeve_ring(geometry, bush)] if is_slotted else views

    def sketch(self, size: float) -> str:
        """Return the main views as SVG, as if the bearing's diameter took so many mm of paper."""
        diameter = 2e3 * self.study.any_bearing(self.name).layout.surface.largest_radius
        return svg_text(arranged([self.main_views()], size / diameter))

    def sheets(self) -> list[Sheet]:
        """Return the sheet of the part that stands still, and that of the one which turns."""
        section = self.study.any_bearing(self.name)
        if isinstance(section, ThrustSection):
            return self._thrust_sheets(section)
        limits, rows = self.limits, [self.main_views(), [bush_views.unrolled_bore(self.bush)]]
        own: Notes = {"Limits": [*notes.bore_limits(section, limits)]}
        own["Recesses, holes and drains"] = [*notes.oil_ways(section, self.bush, self.flow)]
        own["Restrictors"] = self._restrictors(section)
        if sleeve := section.sleeve:
            if sleeve.file:
                rows, bore = (
                    rows[:1],
                    n.with_limits(2 * self.bush.place(0)[1], limits.clearance.value),
                )
                own["Sleeve"] = [
                    (
                        f"Bore Ø{bore}. Only the bore is drawn; your own model, {sleeve.file}, has"
                        " the rest."
                    )
                ]
            elif sleeve.kind == "slotted" and section.pad_layout:
                geometry = sleeve.geometry(section.pad_layout, section.recess_depth)
                rows[1].append(sleeve_views.fold_detail(geometry, self.bush))
                own["Sleeve"] = [*notes.sleeve_notes(sleeve, geometry)]
            else:
                own["Sleeve"] = [
                    (
                        f"{self.bush.layout.fed_count} separate segments. Their drive and their"
                        " seals are not drawn."
                    )
                ]
        journal = [[shaft_views.journal_view(self.bush, limits.clearance.value)]]
        return [
            Sheet(self.names[0], rows, own | self._general()),
            Sheet(
                self.names[1],
                journal,
                {"Limits": [*notes.journal_limits(section, limits)]} | self._general(),
            ),
        ]

    def _thrust_sheets(self, section: ThrustSection) -> list[Sheet]:
        recess, limits = section.recess, self.limits
        shape = (
            "one ring recess"
            if recess.is_ring
            else f"{recess.count} equally spaced recesses of {n.angle(recess.angle or 0)}"
        )
        ways = [
            (
                f"Make two pads. Each has {shape}{', dished' if recess.floor == 'dished' else ''},"
                f" with the first feed hole at {n.direction(recess.first_at)} as seen from +z."
            ),
            f"Pad 1 pushes the shaft toward +z, and has recess {notes.numbered(1, recess.count)}.",
            notes.drains(
                self.flow, sizes.drain_diameter(self.flow), "The inner and the outer edge"
            ),
        ]
        own = {
            "Limits": [*notes.thrust_limits(section, limits, False)],
            "Recesses, holes and drains": ways,
        }
        collar = shaft_views.collar_view(section, _collar_width(section), limits.clearance.value)
        return [
            Sheet(
                self.names[0],
                [self.main_views()],
                own | {"Restrictors": self._restrictors(section)} | self._general(),
            ),
            Sheet(
                self.names[1],
                [[collar]],
                {"Limits": [*notes.thrust_limits(section, limits, True)]} | self._general(),
            ),
        ]

    def _restrictors(self, section: BearingSection | ThrustSection) -> list[str]:
        if section.supply is None:
            return []
        table, oil = self._table("restrictors"), self.study.oil_of(self.name)
        liquid = f"oil of {q.VISCOSITY(oil.viscosity)}"
        if oil.supplied:
            liquid += f" at {q.SUPPLY_TEMPERATURE(oil.supplied.supply_temperature)}"
        supply = f"{liquid} and a supply of {q.SUPPLY_PRESSURE(section.supply.pressure)}"
        return [*notes.restrictor_list(table, self.limits, supply)]

    def _general(self) -> Notes:
        return {
            "General": [
                display.typeset(
                    "Sizes hold at 20 °C. Those without limits follow ISO 2768-f. z runs from"
                    " the bearing's middle toward the nose, and angles from +x toward +y."
                ),
                (
                    "Walls, holes and drains that the study does not give are chosen by rule. Any"
                    " material that is not named here, and the fits and fixings, are left to you."
                ),
            ],
            "Before you cut": [*self.obstacles, *self._doubts()],
        }

    def _doubts(self) -> Iterator[str]:
        if lost := int((self.rows["status"] != Status.OK).sum()):
            yield f"There is NO solution for {lost:,} of this bearing's points. See the report."
        if serious := serious_warnings(self.rows):
            yield f"Its results have serious warnings: {', '.join(serious)}. See the report."


def _collar_width(section: ThrustSection) -> float:
    """Return the width of the collar in m, as a thermal model takes it."""
    (mount,) = with_collars(
        [(section.thermal or ThermalSection()).mount("", 0.0, section.layout, None)]
    )
    return mount.collar
