"""Fault trees. Each is read in a short transaction and solved after it, so a long calculation holds no lock."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from haztrace.analysis.fault_trees.limits import DEFAULT_MISSION_TIME, DEFAULT_NODES, DEFAULT_SECONDS, Budget
from haztrace.errors import InputError
from haztrace.log.base import FilePath, LogBase
from haztrace.queries.results import Receipt
from haztrace.queries.rows import Rows

if TYPE_CHECKING:
    from haztrace.analysis.fault_trees.study import Study, Trial
    from haztrace.queries.fault_trees.results import BowTie, ExportedTree, Quantification, Tree, TreeRate, TreeSummary

_QUICK_SECONDS = 20.0


class FaultTrees(LogBase):
    def fault_trees(self) -> Rows[TreeSummary]:
        """List the top events, each with its hazards and its target. Nothing is calculated."""
        from haztrace.queries.fault_trees.loading import top_studies
        from haztrace.queries.fault_trees.results import TreeSummary

        rows = []
        for study in self._read_in_bulk(top_studies):
            target, limit = study.readable_limit or (None, None)
            rows.append(TreeSummary(study.top, study.title, tuple(study.hazards), target, limit))
        return Rows(rows)

    def hazard_rates(self, *hazards: str, timeout: float = _QUICK_SECONDS) -> Rows[TreeRate]:
        """Compare each tree's rate with its target, for these hazards or for all that have a tree.

        `timeout` limits the calculation, in seconds.
        """
        from haztrace.queries.fault_trees.loading import hazard_studies
        from haztrace.queries.fault_trees.quantifying import hazard_rates

        return hazard_rates(self._read_in_bulk(hazard_studies, hazards or None), timeout)

    def fta(
        self,
        tree: str | FilePath | Sequence[FilePath],
        *,
        top: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        mission_time: float = DEFAULT_MISSION_TIME,
        probability_only: bool = False,
        cut_sets: int = 100,
        importance: bool = False,
        sensitivity: bool = False,
        trials: int = 0,
        seed: int = 0,
        test_interval: float | None = None,
        beta: float | None = None,
        changes: Trial | None = None,
        max_nodes: int = DEFAULT_NODES,
        timeout: float = DEFAULT_SECONDS,
        progress: Callable[[str], object] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> Quantification:
        """Quantify a fault tree.

        A string as `tree` is the id of a hazard, top event or gate in the log. A Path or a list names files, and
        needs no log; `top` then chooses a gate, and `sheet` and `encoding` are as in `import_files`.

        `mission_time` is in hours. `cut_sets` is how many to list, and `probability_only` leaves them out.
        `importance` adds the importance measures, and `sensitivity` the rate at other test intervals. `trials` random
        trials give an uncertainty band, which is the same for the same `seed`.

        To try other values without writing them, give a `test_interval` for every tested event, a `beta` for every
        common cause group, or `changes` as {event: {field: value}}.

        If the log records proof tests of the tree's events, `achieved` gives the rate at their real intervals.

        The calculation stops at `max_nodes`, after `timeout` seconds, or when `cancelled()` is true. It calls
        `progress` with a text that says what it is doing.
        """
        from haztrace.queries.fault_trees.quantifying import Wanted, quantify

        wanted = Wanted(mission_time, probability_only, cut_sets, importance, sensitivity, trials, seed)
        study = self._study(tree, top, sheet, encoding).trying(test_interval, beta, changes)
        result = quantify(study, wanted, Budget(max_nodes, timeout, progress, cancelled))
        is_trial = test_interval is not None or beta is not None or bool(changes)
        if is_trial or not isinstance(tree, str):
            return result
        from haztrace.queries.programme.proof_tests import recorded_proof_tests, with_achieved_rate

        return with_achieved_rate(result, study, self._read(recorded_proof_tests, study), timeout)

    def fault_tree(
        self,
        tree: str,
        *,
        mission_time: float = DEFAULT_MISSION_TIME,
        test_interval: float | None = None,
        beta: float | None = None,
        changes: Trial | None = None,
        timeout: float = _QUICK_SECONDS,
    ) -> Tree:
        """Show every gate and event of a tree, with its rates. The keywords are those of `fta`.

        A part that is unfinished or too large to calculate has no rates.
        """
        from haztrace.queries.fault_trees.branches import tree_as_drawn

        study = self._study(tree).trying(test_interval, beta, changes)
        return tree_as_drawn(study, mission_time, Budget(seconds=timeout))

    def apportion(
        self, tree: str, *, target: float | None = None, equal: bool = False, mission_time: float = DEFAULT_MISSION_TIME
    ) -> Tree:
        """Divide a target rate among the gates and events of a tree. Nothing is written.

        `target` is per hour, by default the strictest limit on the tree. The shares follow the events' weights,
        unless `equal` is true.
        """
        from haztrace.queries.fault_trees.apportioning import apportioned

        return apportioned(self._study(tree), target, not equal, mission_time, Budget())

    def allocate(
        self,
        tree: str,
        *,
        target: float | None = None,
        equal: bool = False,
        mission_time: float = DEFAULT_MISSION_TIME,
        why: str = "",
    ) -> Receipt:
        """Save the shares that `apportion` gives for the same arguments as the allocated rates."""
        from haztrace.queries.fault_trees.apportioning import apportioned
        from haztrace.workflow.fault_trees.allocating import allocate

        study = self._study(tree)
        shares = apportioned(study, target, not equal, mission_time, Budget())
        return self._edit(lambda transaction: allocate(transaction, tree, study, shares), why or f"Apportion {tree}")

    def bowtie(self, hazard: str, *, timeout: float = _QUICK_SECONDS) -> BowTie:
        """Show a hazard's causes, its barriers and the rate of each accident. `timeout` is in seconds."""
        from haztrace.queries.fault_trees.bow_tie import bow_tie, load_bow_tie

        return bow_tie(self._read(load_bow_tie, hazard), timeout)

    def export_mef(
        self,
        tree: str | FilePath | Sequence[FilePath],
        file: FilePath,
        *,
        top: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
    ) -> ExportedTree:
        """Write a tree to `file` as an Open-PSA model. The other arguments are those of `fta`."""
        from haztrace.reports.fault_trees.mef import write_mef

        if not isinstance(tree, str) and Path(file).resolve() in map(Path.resolve, _paths(tree)):
            raise InputError(f"{file} is one of the files being read. Export to another name.")
        if isinstance(tree, str):
            self._require_intact()
        return write_mef(self._study(tree, top, sheet, encoding), Path(file))

    def _study(
        self,
        tree: str | FilePath | Sequence[FilePath],
        top: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
    ) -> Study:
        if isinstance(tree, str):
            from haztrace.queries.fault_trees.loading import load_study

            if top is not None:
                raise InputError("A top is chosen only among the gates of a file. In the log, name the gate itself.")
            return self._read(load_study, tree)
        from haztrace.ingest.pipeline.standalone_trees import read_study

        return read_study(_paths(tree), top, sheet, encoding)


def _paths(files: FilePath | Sequence[FilePath]) -> list[Path]:
    return [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))
