"""Changes, their impact, and the configuration register."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from haztrace.errors import InputError
from haztrace.log.base import FilePath, as_texts, as_tuple
from haztrace.log.importing import Importing

if TYPE_CHECKING:
    from haztrace.ingest.report import ImportReport
    from haztrace.platform.store import Store
    from haztrace.queries.changes.impact_results import Impact, WhatIf
    from haztrace.queries.changes.progress import ChangeDetails, ChangeSummary
    from haztrace.queries.changes.register import Fitting
    from haztrace.queries.changes.significance import Significance
    from haztrace.queries.results import Receipt
    from haztrace.queries.rows import Rows
    from haztrace.workflow.changes.steps import Steps
    from haztrace.workflow.edits import Plan

Edits = Mapping[str, Mapping[str, str | float | None]]


class Changes(Importing):
    def impact(self, *ids: str) -> Impact:
        """What a change, or a change to any items, would touch. Nothing is written."""
        from haztrace.queries.changes.impact import impact

        return self._read_in_bulk(impact, ids)

    def what_if(self, change: str | None = None, *, files: Iterable[FilePath] = (), **import_options: Any) -> WhatIf:
        """Try a change's edits, revised files, or both on a copy of the log. The options are `import_files`'s."""
        from haztrace.workflow.changes.what_if import what_if

        paths = [files] if isinstance(files, str | PathLike) else list(files)
        if change is None and not paths:
            raise InputError("There is nothing to try. Name a change, or one or more revised files.")

        def import_into(store: Store) -> Sequence[str]:
            trial = copy(self)
            trial._store = store
            return _remarks(trial.import_files(*paths, **import_options))

        return self._read_in_bulk(what_if, change, import_into if paths else None)

    def register(
        self,
        item: str | None = None,
        *,
        version: str | None = None,
        location: str | None = None,
        on: str | date | None = None,
        history: bool = False,
    ) -> Rows[Fitting]:
        """The units installed today, on a date, or ever: all of them, one, or those of a component or system."""
        from haztrace.queries.changes.register import register

        return self._read_in_bulk(register, None if on is None else str(on), history, version, location, item)

    def changes(self) -> Rows[ChangeSummary]:
        from haztrace.queries.changes.progress import list_changes

        return self._read(list_changes)

    def change(self, change: str) -> ChangeDetails:
        """One change: its edits, its steps, and what stands in the way of the next."""
        from haztrace.queries.changes.progress import change_details

        return self._read(change_details, change)

    def propose_change(
        self,
        change: str,
        title: str,
        *,
        targets: Iterable[str] = (),
        edits: Edits | None = None,
        change_type: str = "ECN",
        description: str = "",
        why: str = "",
    ) -> Receipt:
        """`edits` is {item: {field: new value}}. Each remembers the value that it is to replace."""
        from haztrace.workflow.changes.proposing import propose

        fields = {"title": title, "change_type": change_type, "description": description}
        named, texts = as_tuple(targets), _texts(edits)
        return self._act(lambda transaction: propose(transaction, self._who, change, fields, named, texts), why)

    def amend_change(
        self,
        change: str,
        *,
        targets: Iterable[str] = (),
        edits: Edits | None = None,
        drop: Iterable[str] = (),
        why: str = "",
    ) -> Receipt:
        """Add targets and edits, or drop targets or attached files. An assessment or approval then lapses."""
        from haztrace.workflow.changes.proposing import amend

        named, texts, dropped = as_tuple(targets), _texts(edits), as_tuple(drop)
        return self._act(lambda transaction: amend(transaction, self._who, change, named, texts, dropped), why)

    def attach_to_change(self, change: str, *files: FilePath, why: str = "", **import_options: Any) -> Receipt:
        """Make revised files part of a change: implementing it imports them. The options are `import_files`'s."""
        from haztrace.workflow.changes.attaching import attach

        self._require_log()
        report = self.import_files(*files, dry_run=True, **import_options)
        names, planned = sorted({Path(file).name for file in files}), report._operations
        receipt = self._act(lambda transaction: attach(transaction, self._who, change, names, planned, why), why)
        return replace(receipt, warnings=(*_remarks(report), *receipt.warnings))

    def significance(
        self,
        change: str,
        *,
        baseline: str | None = None,
        new_hazards: bool | None = None,
        exposure: float | None = None,
        costs: Mapping[str, str | float] | None = None,
    ) -> Significance:
        """What the log knows on each CSM-RA criterion, and the risk against a baseline, by default the latest."""
        from haztrace.workflow.changes.significance import Answers, significance

        return self._read_in_bulk(significance, change, Answers(baseline, new_hazards, exposure, costs or {}))

    def assess_change(
        self,
        change: str,
        judgements: Mapping[str, str],
        *,
        significant: bool,
        why: str = "",
        based_on: int | None = None,
        **answers: Any,
    ) -> Receipt:
        """Record the six judgements, and the comparison that `significance` gives for the same answers."""
        if not isinstance(significant, bool):
            raise InputError("Say whether the change is significant with True or False.")
        known = self.significance(change, **answers)
        seen, comparison = known.at_entry if based_on is None else based_on, known.comparison.to_json()
        return self._change_step(change, lambda steps: steps.assess(judgements, significant, comparison), why, seen)

    def approve_change(self, change: str, *, why: str = "", based_on: int | None = None) -> Receipt:
        """The approval holds for the targets and edits as they are, and lapses if they are altered."""
        return self._change_step(change, lambda steps: steps.approve(), why, based_on)

    def reject_change(self, change: str, *, why: str) -> Receipt:
        return self._change_step(change, lambda steps: steps.reject(), why)

    def implement_change(self, change: str, *, on: str | date | None = None, why: str = "") -> Receipt:
        """Make an approved change's edits, all in one entry. `on` is the day of the work, by default today."""
        day = None if on is None else str(on)
        return self._change_step(change, lambda steps: steps.implement(day), why or f"Implement {change}")

    def review_change(self, change: str, *, why: str = "", based_on: int | None = None) -> Receipt:
        """Confirm, all at once, that the suspect links of the items that it changed still hold."""
        return self._change_step(change, lambda steps: steps.review(), why, based_on)

    def verify_change(self, change: str, *, why: str = "") -> Receipt:
        """Refused until its links are reviewed and its tests have passed on the new configuration."""
        return self._change_step(change, lambda steps: steps.verify(), why)

    def _change_step(
        self, change: str, step: Callable[[Steps], Plan], why: str, based_on: int | None = None
    ) -> Receipt:
        from haztrace.workflow.changes.steps import Steps

        seen = self._head().seq if based_on is None else based_on
        return self._act(lambda transaction: step(Steps(transaction, self._who, change, why, seen)), why, seen)


def _texts(edits: Edits | None) -> dict[str, dict[str, str]]:
    return {item: as_texts(fields) for item, fields in (edits or {}).items()}


def _remarks(report: ImportReport) -> list[str]:
    fate = "retired" if report.retired else "kept"
    return [*report.warnings, *(f"{item} is no longer in the file, and is {fate}." for item in report.absent)]
