"""The soundness of the kernel's rules on every digraph. This proves the rules, not the code."""

from collections.abc import Iterator

from tfvs_checker.claims.entry import Entry
from tfvs_checker.claims.first_order import DIGRAPH, NO_TRIANGLE, among, every, proved, transitive

_RELATION = f"""{DIGRAPH}
(declare-fun added (V V) Bool) (declare-fun B (V) Bool)
; (before u v): u is in before(v)
(define-fun before ((u V) (v V)) Bool (and (distinct u v) (not (arc v u)) (not (added v u))))
(define-fun covers ((u V) (v V)) Bool
  (and (before v u) (forall ((z V)) (=> (before z v) (before z u)))))"""
# Sets as values, so that the table's invariant can speak of every acyclic subset of a state.
_TABLE = f"""{_RELATION}
(declare-sort Nodes 0) (declare-fun has (Nodes V) Bool) (declare-fun acyclic (Nodes) Bool)
(declare-fun w (V) Real) (declare-fun weight (Nodes) Real)
(declare-const table Real) (declare-const U Real)
(declare-const Whole Nodes) (declare-const Rest Nodes) ; S, and S without a
(assert {every("u", "(and (= (has Whole u) (S u)) (= (has Rest u) (and (S u) (distinct u a))))")})
(assert (and (S a) (acyclic Whole) (= (weight Whole) (+ (w a) (weight Rest)))))
(assert (forall ((X Nodes) (Y Nodes))
  (=> (and (acyclic Y) {every("u", "(=> (has X u) (has Y u))")}) (acyclic X))))"""
_LAST = {
    "S lies in the state": among("S", "u", "(B u)"),
    "a is last in S": among("S", "u", "(or (= u a) (before u a))"),
}
_STEPS = "Left out: the induction along the steps."


def _invariant(state: str) -> dict[str, str]:
    """No acyclic subset of a state, given as a condition on u, weighs more than its entry."""
    inside = every("u", f"(=> (has X u) {state})")
    bounded = f"(=> (and (acyclic X) {inside}) (<= (weight X) table))"
    return {"the table's invariant": f"(forall ((X Nodes)) {bounded})"}


def _declared(sort: str, names: str) -> str:
    return " ".join(f"(declare-const {name} {sort})" for name in names.split())


def entries() -> Iterator[Entry]:
    yield from _tables()
    yield from _deductions()


def _tables() -> Iterator[Entry]:
    yield proved(
        "kernel-feasibility",
        "kernel, section 2",
        "A node with no arc into the remaining nodes is on none of their cycles.",
        "Z3, for every digraph.",
        _RELATION,
        {
            "S is a cycle in B": among("S", "u", "(B u)"),
            "b follows a on it": "(=> (S a) (and (S b) (arc a b)))",
            "a has no arc into B": among("B", "u", "(not (arc a u))"),
        },
        ["(not (S a))"],
        "a has no arc into B",
    )
    yield proved(
        "kernel-sink",
        "kernel, section 4",
        "In a plain part, a sink of a set is a last node of it.",
        "Z3, for every digraph. Left out: a finite acyclic set has a sink.",
        _RELATION,
        {
            "no arc is added": every("u v", "(not (added u v))"),
            "sink": among("S", "u", "(not (arc a u))"),
        },
        [_LAST["a is last in S"]],
        "no arc is added",
    )
    apart = "(and (distinct u v) (not (arc u v)) (not (arc v u)))"
    yield proved(
        "kernel-completion",
        "kernel, section 4",
        'In a complete part, "before" orders every acyclic set totally.',
        "Z3, for every digraph. Left out: a finite total order has a last node.",
        _RELATION,
        NO_TRIANGLE
        | {
            "S has no two-cycle": among("S", "u v", "(not (and (arc u v) (arc v u)))"),
            "one arc is added to each pair that is apart": every(
                "u v",
                f"(ite {apart} (xor (added u v) (added v u)) (not (added u v)))",
            ),
            "the head of an added arc covers its tail": every(
                "u v", "(=> (added u v) (covers v u))"
            ),
        },
        [
            among("S", "u v", "(or (= u v) (xor (before u v) (before v u)))"),
            transitive("S", "before"),
        ],
        "the head of an added arc covers its tail",
    )
    rule = {"the rule's inequality": "(<= (+ (w a) table) U)"}
    yield proved(
        "kernel-recurrence",
        "kernel, section 5",
        "If w(a) + table[B ∩ before(a)] ≤ U, U bounds each acyclic subset of B that ends in a.",
        f"Z3, for every digraph and all weights. {_STEPS}",
        _TABLE,
        _LAST | _invariant("(and (B u) (before u a))") | rule,
        ["(<= (weight Whole) U)"],
        *_LAST,
    )
    yield proved(
        "kernel-reach",
        "kernel, section 5",
        "A reach, recorded when a step from the first state closes, bounds every acyclic set with "
        "that last node, whatever state it lies in later.",
        f"Z3, for every digraph and all weights. {_STEPS}",
        f"{_TABLE}\n(declare-fun Parent (V) Bool) ; the state from which the step was taken",
        _LAST
        | _invariant("(and (Parent u) (before u a))")
        | rule
        | {"the step was taken from the first state": every("u", "(Parent u)")},
        ["(<= (weight Whole) U)"],
        "the step was taken from the first state",
        "a is last in S",
    )
    yield proved(
        "kernel-cover",
        "kernel, section 5",
        "If b covers the last node of a set, then b's recurrence bounds the whole set. "
        "Covering is transitive.",
        f"Z3, for every digraph and all non-negative weights. {_STEPS}",
        _TABLE,
        _LAST
        | _invariant("(and (B u) (before u b))")
        | {
            "b covers a": "(covers b a)",
            "b passed the recurrence": "(<= (+ (w b) table) U)",
            "weights are non-negative": "(>= (w b) 0.0)",
        },
        ["(<= (weight Whole) U)", "(=> (covers c b) (covers c a))"],
        "b covers a",
        "weights are non-negative",
    )
    yield proved(
        "kernel-parts",
        "kernel, section 3",
        "A feedback vertex set weighs at least the bound so far plus its unspent weight, which is "
        "never negative. That survives one more part, which adds unit·(total − U) to the bound.",
        "Z3 in real arithmetic, for a part's last node, given the sums over its other nodes. "
        "Left out: the inductions over the nodes and over the parts.",
        f"""; Over the other nodes: the set's unspent weight before this part, and the part's
; weights inside and outside the set. Then the last node's unspent weight, and its share x.
{_declared("Real", "unspent inside outside own x unit U L weight")} (declare-const removed Bool)
(define-fun total () Real (+ inside outside x))
(define-fun kept () Real (+ outside (ite removed 0.0 x)))
(define-fun old () Real (+ unspent (ite removed own 0.0)))
(define-fun new () Real (+ (- unspent (* unit inside)) (ite removed (- own (* unit x)) 0.0)))""",
        {
            "the earlier parts": "(<= (+ L old) weight)",
            "the other nodes": "(<= (* unit inside) unspent)",
            "the node is not overcharged": "(<= (* unit x) own)",
            "the unit is non-negative": "(>= unit 0.0)",
            "the table bounds what the set keeps": "(<= kept U)",
        },
        ["(<= (+ L (* unit (- total U)) new) weight)", "(>= new 0.0)"],
        "the node is not overcharged",
        "the unit is non-negative",
        "the table bounds what the set keeps",
    )


def _deductions() -> Iterator[Entry]:
    yield proved(
        "kernel-cycle",
        "kernel, section 6",
        "A feedback vertex set takes a node of every closed walk, even one that repeats nodes.",
        "Z3, for every digraph. Left out: a finite acyclic set has a sink.",
        f"{DIGRAPH}\n(declare-fun removed (V) Bool)",
        {
            "the walk has a node": "(S a)",
            "the walk is closed, so some c follows b": "(=> (S b) (and (S c) (arc b c)))",
            "what is kept of it has a sink b, or is empty": among(
                "S",
                "u",
                "(or (removed u) (and (S b) (not (removed b)) (not (arc b u))))",
            ),
        },
        ["(exists ((u V)) (and (S u) (removed u)))"],
        "the walk has a node",
        "the walk is closed, so some c follows b",
    )
    yield proved(
        "kernel-opposite",
        "kernel, section 6",
        "A set satisfies either the fact sum ≥ b or its opposite, −sum ≥ 1−b.",
        "Z3, for all integers. Fractional coefficients would break it.",
        f"; Both sides are counted in halves, so 1 is written 2.\n{_declared('Int', 'sum b i j')}",
        {"the coefficients are integers": "(= sum (* 2 i))", "b is an integer": "(= b (* 2 j))"},
        ["(xor (>= sum b) (>= (- sum) (- 2 b)))"],
        "the coefficients are integers",
        "b is an integer",
    )
    yield proved(
        "kernel-sum",
        "kernel, section 6",
        "A true fact stays true when m ≥ 0 times another is added. If its positive coefficients "
        "add up to less than its right side, no set satisfies it.",
        "Z3 in real arithmetic, for one more fact and one more node. Left out: the inductions "
        "over the facts and over the nodes.",
        f"""{_declared("Real", "sum b other c m value most a r d")}
(define-fun positive () Real (ite (> a 0.0) a 0.0))""",
        {
            "both facts are true": "(and (>= sum b) (>= other c))",
            "the multiplier is non-negative": "(>= m 0.0)",
            "the other nodes": "(<= value most)",
            "a node is removed or kept": "(or (= r 0.0) (= r 1.0))",
            "the fact is impossible": "(< (+ most positive) d)",
        },
        ["(>= (+ sum (* m other)) (+ b (* m c)))", "(< (+ value (* a r)) d)"],
        "the multiplier is non-negative",
        "a node is removed or kept",
    )
