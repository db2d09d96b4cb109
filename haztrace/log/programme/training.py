"""Training and human factors."""

from __future__ import annotations

from typing import TYPE_CHECKING

from haztrace.log.base import LogBase

if TYPE_CHECKING:
    from haztrace.queries.programme.training.status import InterfaceStatus, TrainingStatus
    from haztrace.queries.rows import Rows


class Training(LogBase):
    def training(self, *, names: bool = False) -> Rows[TrainingStatus]:
        """List the training requirements, each with its approval and counts of its audience.

        With `names`, each also lists its people.
        """
        from haztrace.queries.programme.training.status import training_status
        from haztrace.queries.snapshots import whole_log

        return self._read_in_bulk(lambda transaction: training_status(whole_log(transaction), names))

    def human_factors(self) -> Rows[InterfaceStatus]:
        """List each product's human-machine interfaces, with the answer to each of the nine criteria."""
        from haztrace.queries.programme.training.status import interface_status
        from haztrace.queries.snapshots import whole_log

        return self._read_in_bulk(lambda transaction: interface_status(whole_log(transaction)))
