"""Changes, their impact, and the configuration register."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from haztrace.errors import InputError
from haztrace.log.base import FilePath, as_texts, as_tuple
from haztrace.log.importing import Importing, ImportKeywords

if TYPE_CHECKING:
    from haztrace.ingest.report import ImportReport
    from haztrace.platform.store import Store
    from haztrace.queries.changes.impact_results import Impact, WhatIf
    from haztrace.queries.changes.progress import ChangeDetails, ChangeSummary
    from haztrace.queries.changes.register import InstalledUnit
    from haztrace.queries.changes.significance import Significance
    from haztrace.queries.results import Receipt
    from haztrace.queries.rows import Rows
    from haztrace.workflow.changes.steps import Steps
    from haztrace.workflow.edits import Plan

Edits = Mapping[str, Mapping[str, str | float | None]]


class Changes(Importing):
    def impact(self, *ids: str) -> Impact:
        """Show what a change affects, or what a change to these items would affect. Nothing is written."""
        from haztrace.queries.changes.impact import impact

        return self._read_in_bulk(impact, ids)

    def what_if(
        self, change: str | None = None, *, files: Iterable[FilePath] = (), **import_options: Unpack[ImportKeywords]
    ) -> WhatIf:
        """Try a change's edits, revised `files`, or both on a copy of the log, and compare before and after.

        The other keywords are those of `import_files`.
        """
        from haztrace.workflow.changes.what_if import what_if

        paths = [files] if isinstance(files, str | PathLike) else list(files)
        if change is None and not paths:
            raise InputError("There is nothing to try. Name a change, or one or more revised files.")

        def import_into(store: Store) -> Sequence[str]:
            trial = copy(self)
            trial._store = store
            return _import_warnings(trial.import_files(*paths, **import_options))

        return self._read_in_bulk(what_if, change, import_into if paths else None)

    def register(
        self,
        item: str | None = None,
        *,
        version: str | None = None,
        location: str | None = None,
        on: str | date | None = None,
        history: bool = False,
    ) -> Rows[InstalledUnit]:
        """List the units that are installed today.

        `item` keeps only one unit, or the units of a component or system. `version` and `location` also filter. `on`
        asks about another day, and `history` includes every past installation.
        """
        from haztrace.queries.changes.register import register

        return self._read_in_bulk(register, None if on is None else str(on), history, version, location, item)

    def changes(self) -> Rows[ChangeSummary]:
        """List the changes, each with its status."""
        from haztrace.queries.changes.progress import list_changes

        return self._read(list_changes)

    def change(self, change: str) -> ChangeDetails:
        """Show one change: its edits, the steps taken, and what is needed for the next step."""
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
        """Enter a new change, whose id is `change`.

        `targets` are the ids of the items that it changes. `edits` is {item: {field: new value}}. The edits are
        applied only by `implement_change`, and each one records the value that it is to replace.
        """
        from haztrace.workflow.changes.proposing import propose

        fields = {"title": title, "change_type": change_type, "description": description}
        return self._step(why, propose, change, fields, as_tuple(targets), _texts(edits))

    def amend_change(
        self,
        change: str,
        *,
        targets: Iterable[str] = (),
        edits: Edits | None = None,
        drop: Iterable[str] = (),
        why: str = "",
    ) -> Receipt:
        """Add `targets` and `edits` as in `propose_change`, or `drop` targets and attached files.

        The change must then be assessed and approved again.
        """
        from haztrace.workflow.changes.proposing import amend

        return self._step(why, amend, change, as_tuple(targets), _texts(edits), as_tuple(drop))

    def attach_to_change(
        self, change: str, *files: FilePath, why: str = "", **import_options: Unpack[ImportKeywords]
    ) -> Receipt:
        """Attach revised files to a change. They are imported when the change is implemented.

        The other keywords are those of `import_files`.
        """
        from haztrace.workflow.changes.attaching import attach

        self._require_log()
        report = self.import_files(*files, dry_run=True, **import_options)
        names = sorted({Path(file).name for file in files})
        receipt = self._step(why, attach, change, names, report._operations, why)
        return replace(receipt, warnings=(*_import_warnings(report), *receipt.warnings))

    def significance(
        self,
        change: str,
        *,
        baseline: str | None = None,
        new_hazards: bool | None = None,
        exposure: float | None = None,
        costs: Mapping[str, str | float] | None = None,
    ) -> Significance:
        """Show the log's facts on each CSM-RA criterion, and compare the risk before and after the change.

        `baseline` is the state to compare with, by default the latest baseline. `new_hazards` says whether the change
        adds a hazard that the log lacks. `exposure` is the exposure afterwards divided by that before. `costs` is
        {severity: cost of one accident}, for the total risk.
        """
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
        baseline: str | None = None,
        new_hazards: bool | None = None,
        exposure: float | None = None,
        costs: Mapping[str, str | float] | None = None,
    ) -> Receipt:
        """Record whether the change is `significant`, with your reasons.

        `judgements` holds a text for each of failure_consequence, novelty, complexity, monitoring, reversibility and
        additionality. The other keywords are those of `significance`, whose comparison is recorded too.
        """
        if not isinstance(significant, bool):
            raise InputError("Say whether the change is significant with True or False.")
        known = self.significance(change, baseline=baseline, new_hazards=new_hazards, exposure=exposure, costs=costs)
        seen = known.at_entry if based_on is None else based_on
        comparison = known.comparison.to_json()
        return self._change_step(change, lambda steps: steps.assess(judgements, significant, comparison), why, seen)

    def approve_change(self, change: str, *, why: str = "", based_on: int | None = None) -> Receipt:
        """Approve an assessed change. The approval lapses if its targets or edits are altered."""
        return self._change_step(change, lambda steps: steps.approve(), why, based_on)

    def reject_change(self, change: str, *, why: str) -> Receipt:
        """Reject or withdraw a change. A reason is required."""
        return self._change_step(change, lambda steps: steps.reject(), why)

    def implement_change(self, change: str, *, on: str | date | None = None, why: str = "") -> Receipt:
        """Apply the edits of an approved change, in one entry. `on` is the day of the work, by default today."""
        day = None if on is None else str(on)
        return self._change_step(change, lambda steps: steps.implement(day), why or f"Implement {change}")

    def review_change(self, change: str, *, why: str = "", based_on: int | None = None) -> Receipt:
        """Confirm that all the suspect links of the changed items are still correct."""
        return self._change_step(change, lambda steps: steps.review(), why, based_on)

    def verify_change(self, change: str, *, why: str = "") -> Receipt:
        """Close a change. This is refused until its links are reviewed and its tests have passed again."""
        return self._change_step(change, lambda steps: steps.verify(), why)

    def _change_step(
        self, change: str, step: Callable[[Steps], Plan], why: str, based_on: int | None = None
    ) -> Receipt:
        from haztrace.workflow.changes.steps import Steps

        seen = self._head().seq if based_on is None else based_on
        return self._act(lambda transaction: step(Steps(transaction, self._who, change, why, seen)), why, seen)


def _texts(edits: Edits | None) -> dict[str, dict[str, str]]:
    return {item: as_texts(fields) for item, fields in (edits or {}).items()}


def _import_warnings(report: ImportReport) -> list[str]:
    fate = "retired" if report.retired else "kept"
    return [*report.warnings, *(f"{item} is no longer in the file, and is {fate}." for item in report.absent)]
