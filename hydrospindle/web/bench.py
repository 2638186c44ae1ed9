"""All that the page shows, and all that the user can do on it."""

import threading
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from hydrospindle.design.sized_study import REQUIREMENT_KINDS, Requirement
from hydrospindle.results.files import DRAWINGS, PROVENANCE, REPORT, STUDY_COPY
from hydrospindle.study.document import Value
from hydrospindle.study.edits import changed_keys, describe_change, parse_value
from hydrospindle.study.errors import Problem, StudyError
from hydrospindle.study.files import named_files
from hydrospindle.study.layers import confined, merged, read_layers, whole_text
from hydrospindle.study.load import StudyFile
from hydrospindle.study.lubricant import grade_of
from hydrospindle.study.units import unit_warnings
from hydrospindle.web.board import Board
from hydrospindle.web.draft import Draft, RefusedError, Version, versions_of
from hydrospindle.web.form import study_form
from hydrospindle.web.library import Library
from hydrospindle.web.runner import Run
from hydrospindle.web.sliders import OperatingPoint, value_sliders
from hydrospindle.web.solving import PANELS, Solving

ACTIONS = (
    *("open", "example", "size", "edit", "undo", "choose", "move", "look_at", "solve", "cancel"),
    *("pin", "unpin", "save", "reload", "run", "stop_run", "list_files"),
)
"""The methods of a `Bench` that the browser may call, while it holds the bench's lock."""


class Bench:
    """The workbench of one folder.

    Beside the parts of `Solving`, the board has the `library`, the `draft`, the `pinned` panels,
    the latest `run`, and the `report`.
    """

    def __init__(self, library: Library, profiles: list[str]) -> None:
        self.board, self.lock, self._library, self._profiles = (
            Board(),
            threading.RLock(),
            library,
            profiles,
        )
        self._solving = Solving(self.board, library.results)
        self._draft: Draft | None = None
        self._loaded: StudyFile | None = None
        self._run: Run | None = None
        self._point_sliders: list[dict[str, Any]] = []
        self._outside: set[Path] = set()
        # These are the other files that the study rests on, with their versions.
        self._watched: dict[Path, Version] = {}
        self.list_files()

    def start_with(self, path: Path) -> None:
        """Open the study that the command names. It alone may name files outside its folder."""
        with suppress(StudyError):
            loaded = StudyFile.read(path)
            named = [*(layer.path for layer in loaded.layers), *named_files(loaded)]
            self._outside = {each.resolve() for each in named}
        self._use(self._library.open(path.name))

    def close(self) -> None:
        """End every process that the workbench has started."""
        self._solving.stop()
        self.stop_run()

    @property
    def draft(self) -> Draft:
        """The study that is open."""
        if self._draft is None:
            raise RefusedError("Open a study first.")
        return self._draft

    def may_read(self, path: Path) -> bool:
        """Return whether a study may name this file."""
        return self._library.holds(path) or path.resolve() in self._outside

    def open(self, name: str) -> None:
        """Open one of the folder's files."""
        if name not in self._library.files():
            raise RefusedError(f"{name} is no study in this folder.")
        self._use(self._library.open(name))

    def example(self, name: str) -> None:
        """Start a new study from an example."""
        self._use(self._library.example(name))

    def size(self, given: dict[str, str], oil: str, adjustable: bool) -> None:
        """Start a new study from a requirement, once a bearing has been sized for it."""
        values, key = {}, "oil"
        try:
            grade = grade_of(oil)
            for key, kind in REQUIREMENT_KINDS.items():
                values[key] = kind(given.get(key, ""))
        except ValueError as error:
            raise RefusedError(f"{key.capitalize()}: {error}.") from None

        def done(text: str) -> None:
            with self.lock, confined(self.may_read):
                self._use(self._library.new("my-bearing", text))

        self._solving.size(
            Requirement(**values, oil=grade, adjustable=adjustable), "my-bearing", done
        )

    def edit(self, key: list[str | int], text: str | None) -> None:
        """Set a key to what the user has typed, or remove it. A fault is shown beside its field."""
        value: Value = text
        if key[-1] != "title":
            with suppress(ValueError):
                value = None if text is None else parse_value(text)
        before = self.draft.model_copy(deep=True)
        self.draft.edit(tuple(key), value)
        try:
            read_layers(self.draft.path, self.draft.text)
        except StudyError:
            self._draft = before
            raise
        self._refresh()

    def undo(self) -> None:
        """Take the latest change back."""
        self.draft.undo()
        self._refresh()

    def choose(self, bearing: str) -> None:
        """Show another of the study's bearings."""
        self.draft.bearing = bearing
        self._refresh()

    def move(self, key: str | None, text: str = "") -> None:
        """Change one value of the operating point or, without a key, go back to the study's own."""
        moved = self.draft.points.setdefault(self.draft.bearing or "", {})
        if key is None:
            moved.clear()
        else:
            moved[key] = text
        self._refresh()

    def look_at(self, panel: str) -> None:
        """Solve this panel before the other slow ones, from the next change on."""
        self._solving.first = panel

    def solve(self) -> None:
        """Solve what is out of date, after a cancellation."""
        self._refresh()

    def cancel(self) -> None:
        """Stop solving."""
        self._solving.cancel()

    def pin(self) -> None:
        """Keep the design as it is now, to compare the next ones with."""
        if self._loaded is None or "point" in (stale := self.board["stale"]):
            raise RefusedError("Wait until the figures are up to date, and pin them then.")
        fresh = {
            name: self.board[name]
            for name in PANELS
            if name not in (*stale, "sleeve", "drawing") and self.board[name]
        }
        self.draft.pinned = {
            "text": self.draft.text,
            "bearing": self.draft.bearing,
            "moved": self.draft.points.get(self.draft.bearing or "", {}).copy(),
            **fresh,
        }
        self._refresh()

    def unpin(self) -> None:
        """Forget the pinned design."""
        self.draft.pinned = {}
        self._refresh()

    def save(self) -> None:
        """Write the study's file, unless somebody else has changed it."""
        if self.board["draft"]["is_invalid"]:
            raise RefusedError("The study has an error. Mend it or undo it, and save then.")
        try:
            if self.draft.is_unsaved or not self.draft.path.exists():
                self.draft.save()
        finally:
            self._refresh()
            self.list_files()

    def reload(self, keep_changes: bool) -> None:
        """Take the file as it is on the disk now, with or without the user's changes."""
        conflicts = self.draft.reload(keep_changes)
        self._refresh()
        if conflicts:
            raise RefusedError(
                "The file has changed in the same places, so these changes of yours were NOT"
                f" redone: {'; '.join(conflicts)}."
            )

    def run(self, profile: str) -> None:
        """Save the study, and run the workflow: on this computer, or by one of the profiles."""
        if self._run and self._run.state == "running":
            raise RefusedError("A run is under way already.")
        if profile and profile not in self._profiles:
            raise RefusedError(f"There is no profile {profile}.")
        self.watch_disk()
        self.save()
        self._run = Run(self.draft.path, self._library.results, profile, self._show_run)
        self._show_run()

    def stop_run(self) -> None:
        """Cancel the workflow's run."""
        if self._run:
            self._run.cancel()

    def watch_disk(self) -> None:
        """Follow a file that somebody else has changed, or else warn that it conflicts."""
        if (draft := self._draft) and draft.is_outdated != self.board["draft"]["is_outdated"]:
            if not draft.is_unsaved:
                with suppress(RefusedError):
                    draft.reload(keep_changes=False)
            self._refresh()
        elif self._watched != versions_of(self._watched):
            self._refresh()

    def _use(self, draft: Draft) -> None:
        self._draft, self._point_sliders = draft, []
        if draft.is_outdated and not draft.is_unsaved:
            draft.reload(keep_changes=False)
        self._solving.clear()
        self._refresh()
        self.list_files()

    def list_files(self) -> None:
        """Look again at the folder's studies."""
        self.board.post(library=self._library.listing() | {"profiles": self._profiles})

    def _refresh(self) -> None:
        """Check the draft, show it with its faults, and have its panels solved."""
        draft, values, problems = self.draft, {}, list[dict[str, Any]]()
        self._loaded = None
        try:
            values = merged(layers := read_layers(draft.path, draft.text))
            loaded = StudyFile.quietly(layers)
            named = versions_of(named_files(loaded))
            self._watched = named | versions_of(layer.path for layer in layers[1:])
            self._loaded = loaded
        except StudyError as error:
            self._watched = versions_of(self._watched)
            problems = _shown(error.problems)
        is_invalid, names = bool(problems), _bearings_of(values)
        draft.bearing = draft.bearing if draft.bearing in names else next(iter(names), None)
        moved = draft.points.get(draft.bearing or "", {})
        if self._loaded and draft.bearing:
            problems += self._check_point(self._loaded, draft.bearing, moved)
        if self._loaded and not problems:
            self._solving.show(self._loaded, draft.bearing, moved, [*named.values()])
        else:
            self._solving.halt()
        doubts = [
            {"key": key, "text": cause, "is_mild": True}
            for key, cause in islice(unit_warnings(values), 50)
        ]
        shown = {
            "file": draft.path.name,
            "is_unsaved": draft.is_unsaved,
            "is_outdated": draft.is_outdated,
            "is_invalid": is_invalid,
            "can_undo": bool(draft.history),
            "form": study_form(values) if values else None,
            "problems": problems + doubts,
            "bearings": list(names),
            "bearing": draft.bearing,
            "point": self._point_sliders if draft.bearing else [],
            "is_moved": bool(moved),
            "sliders": [
                *value_sliders(
                    values, self._values_of(draft.saved_text), names[draft.bearing], is_invalid
                )
            ]
            if draft.bearing
            else [],
        }
        self.board.post(draft=shown, pinned=self._pinned(values, moved), report=self._report())
        self._library.keep(draft)

    def _check_point(
        self, loaded: StudyFile, name: str, moved: dict[str, str]
    ) -> list[dict[str, Any]]:
        """Renew the operating point's sliders, and return its faults."""
        point = OperatingPoint(loaded.study, name, moved)
        self._point_sliders = list(point.sliders())
        for key in point.unmoved & moved.keys():
            del moved[key]
        try:
            loaded.with_points(name, point.block())
        except StudyError as error:
            keys = [
                ".".join(each for each in problem.key[3:] if isinstance(each, str))
                for problem in error.problems
            ]
            return [
                {"key": ("point", key), "text": each.cause}
                for key, each in zip(keys, error.problems, strict=True)
            ]
        return []

    def _values_of(self, text: str) -> dict[str, Value]:
        with suppress(StudyError):
            return merged(read_layers(self.draft.path, text))
        return {}

    def _pinned(self, values: dict[str, Value], moved: dict[str, str]) -> dict[str, Any] | None:
        """Return the pinned panels, with the keys in which the draft differs from that design."""
        if not (pinned := self.draft.pinned):
            return None
        before = self._values_of(str(pinned["text"]))
        changes = ["another bearing is shown"] * (pinned["bearing"] != self.draft.bearing)
        changes += ["the operating point has moved"] * (pinned["moved"] != moved)
        changes += [describe_change(before, values, key) for key in changed_keys(before, values)]
        return {name: pinned.get(name) for name in PANELS} | {"changes": changes}

    def _show_run(self) -> None:
        with self.lock:
            if self._run:
                self.board.post(run=self._run.shown(), report=self._report())

    def _report(self) -> dict[str, Any] | None:
        """Return the files of the study's latest run, and whether they are those of the draft."""
        if self._loaded is None:
            return self.board["report"] and self.board["report"] | {"is_current": False}
        folder = self._library.results / self._loaded.study.name
        with suppress(OSError):
            is_current = (folder / STUDY_COPY).read_text(encoding="utf-8") == whole_text(
                self._loaded.layers
            )
            files = [
                REPORT,
                "results.xlsx",
                *sorted(f"{DRAWINGS}/{p.name}" for p in folder.glob(f"{DRAWINGS}/[!.]*")),
            ]
            return {
                "folder": folder.name,
                "files": files,
                "is_current": is_current,
                "time": (folder / PROVENANCE).stat().st_mtime,
            }
        return None


def _shown(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [{"key": each.key, "text": each.cause, "line": each.line} for each in problems]


def _bearings_of(values: dict[str, Value]) -> dict[str, tuple[str, str]]:
    """Return the key of each journal and thrust bearing, by its name."""
    sections = ((kind, values.get(kind)) for kind in ("bearings", "thrust_bearings"))
    return {name: (kind, name) for kind, own in sections if isinstance(own, dict) for name in own}
