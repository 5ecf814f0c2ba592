"""The soundness of the kernel's rules on every digraph. This proves the rules, not the code."""

from collections.abc import Iterator

from tfvs_checker.claims.entry import Entry
from tfvs_checker.claims.first_order import DIGRAPH, NO_TRIANGLE, among, every, proved, transitive

_RELATION = f"""{DIGRAPH}
(declare-fun added (V V) Bool) (declare-fun B (V) Bool)
; (before u v): u is in before(v)
(define-fun before ((u V) (v V)) Bool (and (distinct u v) (not (arc v u)) (not (added v u))))
(define-fun covers ((u V) (v V)) Bool
  (and (before v u) (forall ((z V)) (=> (before z v) (before z u)))))
(declare-const rest Real) (declare-const table Real) (declare-const U Real)
(declare-fun w (V) Real)"""
_LAST = {
    "S lies in the state": among("S", "u", "(B u)"),
    "a is last in S": among("S", "u", "(or (= u a) (before u a))"),
}
_SUMS = "On paper: weights add up over a set, and the induction along the steps."


def entries() -> Iterator[Entry]:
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
        "Z3, for every digraph. On paper: a finite acyclic set has a sink.",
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
        "Z3, for every digraph. On paper: a finite total order has a last node.",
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
    for rule, state in ("recurrence", "(and (B u) (before u a))"), ("reach", "(before u a)"):
        yield proved(
            f"kernel-{rule}",
            "kernel, section 5",
            f"The {rule} rule looks up a state that holds all of an acyclic set but its last "
            "node, so its inequality bounds that set.",
            f"Z3, for every digraph and all weights. {_SUMS}",
            _RELATION,
            _LAST | {"the invariant": "(<= rest table)", "the rule": "(<= (+ (w a) table) U)"},
            [among("S", "u", f"(or (= u a) {state})"), "(<= (+ (w a) rest) U)"],
            "a is last in S",
        )
    yield proved(
        "kernel-cover",
        "kernel, section 5",
        "If b covers the last node of a set, then b's recurrence bounds the whole set. "
        "Covering is transitive.",
        f"Z3, for every digraph and all non-negative weights. {_SUMS}",
        _RELATION,
        _LAST
        | {
            "b covers a": "(covers b a)",
            "b passed the recurrence": "(and (<= rest table) (<= (+ (w b) table) U))",
            "weights are non-negative": "(>= (w b) 0.0)",
        },
        [
            among("S", "u", "(and (B u) (before u b))"),
            "(<= rest U)",
            "(=> (covers c b) (covers c a))",
        ],
        "weights are non-negative",
    )
    yield proved(
        "kernel-parts",
        "kernel, sections 3 and 6",
        "Each part adds unit·(total − U) to the lower bound, and the last check gives the ratio.",
        "Z3 in real arithmetic, for one more part. On paper: the induction over the parts.",
        " ".join(
            f"(declare-const {name} Real)"
            for name in ["earlier", "L", "unit", "total", "kept", "U", "optimum", "weight", "ratio"]
        )
        + "\n(define-fun bound () Real (+ L (* unit (- total U))))",
        {
            "the earlier parts": "(<= L earlier)",
            "the unit is non-negative": "(>= unit 0.0)",
            "the table": "(<= kept U)",
            "no node is overcharged": "(<= (+ earlier (* unit (- total kept))) optimum)",
            "the claim": "(and (>= ratio 1.0) (<= weight (* ratio bound)))",
        },
        ["(<= bound optimum)", "(=> (<= bound optimum) (<= weight (* ratio optimum)))"],
        "the unit is non-negative",
    )
