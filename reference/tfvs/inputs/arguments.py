"""The values that users pass, checked once for the library and the command line."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Literal, Protocol, TypeAlias, get_args

from tfvs_checker.referee.run import ALGORITHM_1, ALGORITHMS, Algorithm
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, Label
from tfvs_checker.trusted.numbers import to_fraction

Number: TypeAlias = int | float | str | Fraction | Decimal
AlgorithmName: TypeAlias = Literal["paper", "modified", "1"]
OwnMethod: TypeAlias = Literal["auto", "exact", "fast", "modified", "paper"]
Method: TypeAlias = Literal[
    OwnMethod,
    "cai-2001",
    "mnich-2016",
    "aprile-2023",
    "lokshtanov-2020",
    "lokshtanov-2020-deterministic",
]
OWN_METHODS: tuple[OwnMethod, ...] = get_args(OwnMethod)
METHODS: tuple[Method, ...] = get_args(Method)

DEFAULT_K = 3


class GraphLike(Protocol[Label]):
    """As much of a NetworkX graph as shows the type of its labels."""

    def is_directed(self) -> bool: ...
    def __iter__(self) -> Iterator[Label]: ...


# Inputs whose type shows that of their labels. A graph stands apart from pairs, since one whose
# nodes are pairs would pass for both.
Labelled: TypeAlias = Instance[Label] | GraphLike[Label]
Pairs: TypeAlias = Iterable[tuple[Label, Label] | tuple[Label, Label, Mapping[str, object]]]


def method_named(name: str, among: tuple[Method, ...] = METHODS) -> Method:
    """The name, once it is known to be one of these methods, with the type that says so."""
    if name not in among:
        raise InputError(f"the method must be one of {', '.join(among)}")
    return among[among.index(name)]


def whole_number(name: str, value: object, least: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}")
    return int(value)


def chosen_k(k: int | None, epsilon: Number | None) -> int:
    """k itself, or Theorem 1's ⌈1/ε⌉."""
    if epsilon is None:
        return whole_number("k", DEFAULT_K if k is None else k, 1)
    if k is not None:
        raise InputError("give k or epsilon, not both")
    if to_fraction(epsilon) <= 0:
        raise InputError("epsilon must be positive")
    from tfvs.paper import k_for  # most solves never load the reference

    return k_for(to_fraction(epsilon))


def _claimed_ratio(exact: bool, k: int | None, ratio: Number | None) -> Fraction | None:
    """The ratio that one of the three names, or None if none is given."""
    if [bool(exact), k is not None, ratio is not None].count(True) > 1:
        raise InputError("give only one of exact, k and ratio")
    if ratio is not None:
        if to_fraction(ratio) < 1:
            raise InputError("a ratio must be at least 1")
        return to_fraction(ratio)
    if k is not None:
        return 2 + Fraction(1, whole_number("k", k, 1))
    return Fraction(1) if exact else None


def claimed(
    exact: bool, k: int | None, ratio: Number | None, algorithm: str | None
) -> Fraction | Algorithm | None:
    """An algorithm at its k, or else the ratio that is claimed."""
    if algorithm is None:
        return _claimed_ratio(exact, k, ratio)
    is_algorithm_1 = str(algorithm) == ALGORITHM_1.name
    if not is_algorithm_1 and algorithm not in ALGORITHMS:
        raise InputError(f"the algorithm must be {', '.join(ALGORITHMS)} or {ALGORITHM_1.name}")
    if exact or ratio is not None:
        raise InputError("the claim of an algorithm takes neither exact nor ratio")
    if is_algorithm_1:
        if k is not None:
            raise InputError("Algorithm 1 is exact, and takes no k")
        return ALGORITHM_1
    if k is None:
        raise InputError("the claim of an algorithm needs the k that it ran at, such as -k 2")
    return Algorithm(algorithm, whole_number("k", k, 1))


def seconds(time_limit: float | None) -> float | None:
    if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit > 0):
        raise InputError("a time limit must be a positive number of seconds")
    return time_limit
