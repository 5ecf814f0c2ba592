"""The paper's inequalities by SymPy, for every k.

A hypothesis x ≥ y is written x = y + s with a slack s ≥ 0, so each claim is the sign of one term.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import sympy

from tfvs_checker.claims.entry import Entry


def has_sign(term: sympy.Expr, strict: bool) -> bool | None:
    """True if SymPy proves term ≥ 0, or > 0. False if small values refute it.

    A term that cancels to a constant says nothing about any size, so it proves nothing.
    """
    simple = sympy.factor(sympy.expand(term))
    if simple.free_symbols and (simple.is_positive if strict else simple.is_nonnegative):
        return True
    symbols = sorted(term.free_symbols, key=str)
    for values in product(*((1, 2, 3) if s.is_positive else (0, 1) for s in symbols)):
        value = term.subs(dict(zip(symbols, values, strict=True)))
        if value < 0 or (strict and value == 0):
            return False
    return None


def _entry(
    name: str,
    results: str,
    statement: str,
    rest: str,
    terms: Sequence[sympy.Expr],
    control: str,
    broken: sympy.Expr,
    strict: bool = False,
) -> Entry:
    """The entry that no term is negative, or if `strict` that all are positive.

    `broken` is a term for which that must fail, and `rest` says what is left out.
    """
    goals = [partial(has_sign, term, strict) for term in terms]
    scope = f"SymPy, for all values. {rest}".strip()
    controls = [partial(has_sign, broken, strict)]
    return Entry(name, results, "proved", statement, scope, control, goals, controls)


def entries() -> Iterator[Entry]:
    k = sympy.Symbol("k", integer=True, positive=True)
    delta, epsilon, size = sympy.symbols("delta epsilon size", positive=True)
    x, y, z, s = sympy.symbols("x y z s", nonnegative=True)
    alpha, two = 2 + 1 / k, sympy.Integer(2)

    optimal, ours = delta * (size * k / (2 * k + 1) + x), delta * (size - y)
    yield _entry(
        "local-ratio",
        "Theorem 1, Proposition 10",
        "If every solution takes k/(2k+1) of a set, any solution is within 2+1/k on its charge.",
        "",
        [alpha * optimal - ours],
        "ratio 2+1/(k+1)",
        (2 + 1 / (k + 1)) * optimal - ours,
    )
    both = (alpha * x - s) + (alpha * y - z)
    yield _entry(
        "sum-over-parts",
        "Theorem 1",
        "A set within 2+1/k under two weight functions is so under their sum, and an optimal "
        "set is within 2+1/k.",
        "Left out: the induction over the charges.",
        [alpha * (x + y) - both, alpha * (x + s) - x],
        "ratio 2 for the sum",
        2 * (x + y) - both,
    )
    yield _entry(
        "k-from-epsilon",
        "Theorem 1",
        "Every k ≥ 1/ε, and so k = ⌈1/ε⌉, has 2+1/k ≤ 2+ε.",
        "",
        [epsilon - 1 / (1 / epsilon + s)],
        "k = ⌊1/ε⌋ at ε = 2/3",
        sympy.Rational(2, 3) - 1 / sympy.floor(sympy.Rational(3, 2)),
    )
    yield _entry(
        "transitive-half",
        "Proposition 10",
        "(k+1)/(2k+1)·2^k > 2^(k−1).",
        "",
        [(1 - k / (2 * k + 1)) * two**k - two ** (k - 1)],
        "k/(2k+1) in place of (k+1)/(2k+1)",
        k / (2 * k + 1) * two**k - two ** (k - 1),
        strict=True,
    )
    # With n = x + y: t classes have base − s states, where base = (n+1)^t. One more has x nodes.
    base = sympy.Symbol("power", positive=True)
    yield _entry(
        "count-of-states",
        "Theorem 4, Corollary 5, Proposition 10",
        "One more class of at most n nodes multiplies the states by at most n+1.",
        "Left out: so t classes have at most (n+1)^t states, each of which costs O(tn).",
        [base * (x + y + 1) - (base - s) * (x + 1)],
        "a factor of n",
        base * (x + y) - (base - s) * (x + 1),
    )
