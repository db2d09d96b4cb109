"""What is learnt from fault trees. Rates are per hour, and times are in hours."""

from dataclasses import dataclass

from haztrace.analysis.fault_trees.integrity import TargetStatus
from haztrace.analysis.hazards.rate_limits import LimitName
from haztrace.queries.fault_trees.headline import CutSet as CutSet
from haztrace.queries.fault_trees.headline import Quantification as Quantification
from haztrace.queries.rows import Result, Rows


@dataclass(frozen=True)
class TreeSummary(Result):
    top: str
    title: str
    hazards: tuple[str, ...]
    target: float | None
    limit: LimitName | None = None  # which limit the target is


@dataclass(frozen=True)
class TreeRate(Result):
    hazard: str
    title: str
    top: str
    rate: float | None  # the verified one, on which the margin is taken
    target: float | None
    margin: float | None
    standing: TargetStatus
    problem: str | None  # why there is no rate, or why it may be too low
    limit: LimitName | None = None  # which limit the target is


@dataclass(frozen=True)
class Branch(Result):
    """A gate or an event, with its allocated rate against the verified one."""

    id: str
    title: str
    symbol: str  # a gate, or basic, house or undeveloped
    k: int | None
    inputs: tuple[str, ...]
    depth: int
    verified: float | None
    probability: float | None  # averaged over the test cycle
    allocated: float | None
    margin: float | None
    share: float | None  # of the top's rate, where only OR gates lie between
    standing: TargetStatus
    sil: int | None  # that the allocated rate asks for; 0 is none
    test_interval: float | None
    ccf_group: str | None
    beta: float | None
    source: str | None
    models: tuple[str, ...]
    limit: LimitName | None = None  # which limit `allocated` is


@dataclass(frozen=True)
class Tree(Result):
    top: str
    title: str
    hazards: tuple[str, ...]
    nodes: Rows[Branch]  # the top first, and each gate before its inputs
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Importance(Result):
    event: str
    title: str
    probability: float
    birnbaum: float
    fussell_vesely: float | None  # None where the ratio would divide by zero
    raw: float | None
    rrw: float | None


@dataclass(frozen=True)
class Sensitivity(Result):
    factor: float  # on every test interval
    rate: float


@dataclass(frozen=True)
class UncertaintyBand(Result):
    mean: float
    low: float  # the 5th percentile
    median: float
    high: float  # the 95th


@dataclass(frozen=True)
class Uncertainty(Result):
    trials: int
    seed: int
    probability: UncertaintyBand
    rate: UncertaintyBand | None


@dataclass(frozen=True)
class BarrierOutcome(Result):
    barrier: str
    holds: bool
    probability: float


@dataclass(frozen=True)
class AccidentPath(Result):
    """One path of the event tree, from the hazard to an accident."""

    accident: str
    title: str
    severity: str | None
    steps: Rows[BarrierOutcome]
    probability: float  # given the hazard
    rate: float | None
    risk: str | None  # the class of that rate at that severity


@dataclass(frozen=True)
class Barrier(Result):
    id: str
    title: str
    probability: float | None  # that it fails when it is needed
    prevents: tuple[str, ...]  # empty if it stands before every accident
    limits_to: tuple[str, ...]


@dataclass(frozen=True)
class Threat(Result):
    id: str
    kind: str
    title: str
    mitigations: tuple[str, ...]


@dataclass(frozen=True)
class BowTie(Result):
    hazard: str
    title: str
    rate: float | None
    rate_from: str | None  # 'fault tree' or 'threshold'
    causes: Rows[Threat]
    mitigations: tuple[str, ...]  # of the hazard itself
    barriers: Rows[Barrier]  # in the order in which they act
    outcomes: Rows[AccidentPath]
    titles: dict[str, str]  # of every id above
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ExportedTree(Result):
    top: str
    file: str
