"""Tell a solver that holds weights in machine words from one that is wrong."""

from tfvs_checker.conformance.settings import MAX_WEIGHT, Settings
from tfvs_checker.conformance.trial import Trial

# The totals of weight past which an int, a double and a long stop counting exactly.
LIMITS = 1 << 31, 1 << 53, 1 << 63


def limit_passed(trial: Trial) -> int:
    """The largest limit that a failed case's total weight reaches, or 0."""
    if trial.fault in (None, "skipped", "unsettled") or trial.answer.hung:
        return 0
    total = sum(trial.instance.weights)
    return max((limit for limit in LIMITS if total >= limit), default=0)


def is_excused(kind: str, limit: int, settings: Settings) -> bool:
    """Whether a fault that shows only past a limit leaves the verdict open.

    A solver that never claimed such weights may turn them down, or have no type that holds them.
    """
    unclaimed = bool(limit) and settings.max_weight == MAX_WEIGHT
    return unclaimed and (kind == "crash" or limit == max(LIMITS))


def advice(limit: int, settings: Settings) -> str:
    """Suggest a power of ten as the largest weight, so that no total passes the limit."""
    digits = len(str(limit // max(settings.max_nodes, 1))) - 1
    return (
        f"the solver fails only past 2^{limit.bit_length() - 1} in total weight. If it is not "
        f"meant to take such weights, add --max-weight 1e{digits}"
    )
