"""The whole validation, as `--json` prints it."""

from dataclasses import dataclass

from haztrace.platform import clock
from haztrace.queries.rows import Result, Rows
from haztrace.validation.cases import Group, reference_groups
from haztrace.validation.installation import source_checksum, versions
from haztrace.validation.running import Outcome, run_case


@dataclass(frozen=True)
class Validation(Result):
    passed: bool
    date: str
    versions: dict[str, str]
    source_checksum: str
    cases: Rows[Outcome]
    _groups: list[Group]
    _warnings: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """About its report's file."""
        return self._warnings

    @property
    def misses(self) -> list[Outcome]:
        return [case for case in self.cases if not case.passed]

    def by_group(self) -> list[tuple[Group, list[Outcome]]]:
        """Each group, with how its cases ended."""
        return [(group, [case for case in self.cases if case.group == group.title]) for group in self._groups]

    @property
    def conclusion(self) -> str:
        if self.passed:
            return f"All {len(self.cases)} reference cases gave the expected results."
        return (
            f"{len(self.misses)} of {len(self.cases)} reference cases missed the expected results. "
            "Do not rely on this installation until that is explained."
        )


def validate() -> Validation:
    """Run every reference case."""
    started = clock.now().isoformat(timespec="seconds")
    groups = reference_groups()
    outcomes = []
    for group in groups:
        for case in group.cases:
            outcomes.append(run_case(group, case))
    passed = bool(outcomes) and all(outcome.passed for outcome in outcomes)
    return Validation(passed, started, versions(), source_checksum(), Rows(outcomes), groups)
