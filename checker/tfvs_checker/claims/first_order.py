"""The paper's steps over an uninterpreted sort V of nodes, so for digraphs of every size."""

from collections.abc import Iterator, Mapping, Sequence

from tfvs_checker.claims.entry import Entry
from tfvs_checker.claims.smt import implication

DIGRAPH = """(declare-sort V 0)
(declare-fun arc (V V) Bool)
(declare-fun S (V) Bool)
(declare-const a V) (declare-const b V) (declare-const c V)
(define-fun triangle ((u V) (v V) (z V)) Bool (and (arc u v) (arc v z) (arc z u)))
(define-fun H ((u V) (v V)) Bool (exists ((z V)) (triangle u v z)))
(assert (forall ((u V)) (not (arc u u))))"""


def every(variables: str, formula: str) -> str:
    """The formula for all nodes, under variables such as "u v"."""
    return f"(forall ({' '.join(f'({v} V)' for v in variables.split())}) {formula})"


def among(members: str, variables: str, formula: str) -> str:
    """The formula for all nodes of the set that the predicate `members` names."""
    inside = " ".join(f"({members} {v})" for v in variables.split())
    return every(variables, f"(=> (and true {inside}) {formula})")


def transitive(members: str, relation: str = "arc") -> str:
    step = f"(=> (and ({relation} u v) ({relation} v z)) ({relation} u z))"
    return among(members, "u v z", step)


def proved(
    name: str,
    results: str,
    statement: str,
    scope: str,
    preamble: str,
    hypotheses: Mapping[str, str],
    conclusions: Sequence[str],
    *drops: str,
) -> Entry:
    """The entry that the hypotheses imply each conclusion.

    `drops` names hypotheses. Without any one of those, the implication must fail.
    """
    control = "".join(f'without "{d}"; ' for d in drops) + "and the hypotheses must be satisfiable"
    tests = implication(preamble, hypotheses, conclusions, drops)
    return Entry(name, results, "proved", statement, scope, control, *tests)


ONE_WAY = {"no two-cycle": every("u v", "(not (and (arc u v) (arc v u)))")}
TOURNAMENT = ONE_WAY | {"every pair has an arc": every("u v", "(or (= u v) (arc u v) (arc v u))")}
NO_TRIANGLE = {"S has no triangle": among("S", "u v z", "(not (triangle u v z))")}
_INDEPENDENT = {"S is independent in H(T)": among("S", "u v", "(not (H u v))")}

_STATES = f"""{DIGRAPH}
(declare-sort Colour 0) (declare-fun colour (V) Colour) (declare-fun place (V) Int)
(declare-fun state (Colour) Int) (declare-fun p (Colour) Int) ; p is the prefix length of a
(define-fun B ((u V)) Bool (<= (place u) (state (colour u))))
(define-fun q ((i Colour)) Int (ite (< (p i) (state i)) (p i) (state i)))
(define-fun Bq ((u V)) Bool (<= (place u) (q (colour u))))
(define-fun Sa ((u V)) Bool (or (S u) (= u a)))"""
_PREFIXES = {"the prefix lemma": every("u", "(= (arc u a) (<= (place u) (p (colour u))))")}


def entries() -> Iterator[Entry]:
    yield proved(
        "independent-sets",
        "Lemma 8",
        "An independent set of H(T) is transitive in T.",
        "Z3, for every tournament.",
        DIGRAPH,
        TOURNAMENT | _INDEPENDENT,
        [transitive("S")],
        "S is independent in H(T)",
    )
    yield proved(
        "prefix-lemma",
        "Lemma 8",
        "In an independent set of H(T), a node that precedes an in-neighbour of v is one too.",
        "Z3, for every tournament and every v, inside the set or not.",
        DIGRAPH,
        TOURNAMENT | _INDEPENDENT,
        ["(=> (and (S a) (S b) (arc a b) (arc b c)) (arc a c))"],
        "S is independent in H(T)",
    )
    yield proved(
        "partial-order",
        "Proposition 6",
        "The arcs outside triangles form a partial order whose incomparability graph is H(T).",
        "Z3, for every tournament. Left out: Dilworth's theorem then makes H(T) perfect.",
        DIGRAPH + "\n(define-fun less ((u V) (v V)) Bool (and (arc u v) (not (H u v))))",
        TOURNAMENT,
        [
            "(not (and (less a b) (less b a)))",
            "(=> (and (less a b) (less b c)) (less a c))",
            "(or (= a b) (xor (or (less a b) (less b a)) (or (H a b) (H b a))))",
        ],
        "every pair has an arc",
    )
    closed = every(
        "u v z", "(=> (and (arc u v) (arc v z) (distinct u z)) (or (arc u z) (arc z u)))"
    )
    for name, results, kind, hypotheses, drop in (
        ("tournament", "Theorem 1", "tournament", TOURNAMENT, "every pair has an arc"),
        (
            "quasi-transitive",
            "Theorem 2",
            "quasi-transitive digraph without two-cycles",
            ONE_WAY | {"quasi-transitive": closed},
            "no two-cycle",
        ),
    ):
        yield proved(
            f"cycles-{name}",
            results,
            f"In a {kind}, any two consecutive arcs of a set without triangles have a shortcut.",
            "Z3, for every size. Left out: so any cycle shortens until it is a triangle.",
            DIGRAPH,
            hypotheses | NO_TRIANGLE,
            [transitive("S")],
            drop,
        )
    yield proved(
        "recurrence-at-most",
        "Lemma 9, Theorem 4",
        "A subset of B(a) with last node v lies, without v, in B(q(v)).",
        "Z3, for every tournament, colouring and state. Left out: a finite transitive set has "
        "a last node, so M(a) is at most the maximum.",
        _STATES,
        TOURNAMENT
        | _PREFIXES
        | {
            "inside the state": among("Sa", "u", "(B u)"),
            "a is last": among("S", "u", "(arc u a)"),
        },
        [among("S", "u", "(Bq u)")],
        "the prefix lemma",
    )
    yield proved(
        "recurrence-at-least",
        "Lemma 9, Theorem 4",
        "A transitive subset of B(q(v)) misses v, and with v it is a transitive subset of B(a).",
        "Z3, for every tournament, colouring and state. Left out: so M(a) is at least the "
        "maximum, and induction on the sum of a gives Theorem 4.",
        _STATES,
        TOURNAMENT
        | _PREFIXES
        | {"inside": f"(and (B a) {among('S', 'u', '(Bq u)')})", "transitive": transitive("S")},
        ["(not (S a))", among("Sa", "u", "(B u)"), transitive("Sa")],
        "the prefix lemma",
    )
    yield proved(
        "family-step",
        "Proposition 7, Theorem 3, Corollary 5",
        "Let a be first and b last in a transitive set, with b→c→a. Then c splits the set in two. "
        "Each node of a half forms a triangle with c and the end that it lacks, and no node that "
        "closes a triangle on that half is either of those two.",
        "Z3, for every tournament and k, with the counts: a half has 2^(k−2)+1 nodes, and a "
        "feedback vertex set takes one of the two new nodes or all k old ones of the set. "
        "Left out: the induction on k.",
        f"""{DIGRAPH}
(define-fun P ((u V)) Bool (and (S u) (arc c u))) (define-fun Q ((u V)) Bool (and (S u) (arc u c)))
(declare-const m Int) (declare-const p Int) (declare-const q Int)
(declare-const k Int) (declare-const old Int) (declare-const new Int)""",
        TOURNAMENT
        | {
            "a is first": f"(and (S a) {among('S', 'u', '(or (= u a) (arc a u))')})",
            "b is last": f"(and (S b) {among('S', 'u', '(or (= u b) (arc u b))')})",
            "c closes a triangle": "(triangle a b c)",
        },
        [
            "(and (not (S c)) (P a) (Q b))",
            among("S", "u", "(xor (P u) (Q u))"),
            among("P", "u", "(triangle u b c)"),
            among("Q", "u", "(triangle a u c)"),
            among("P", "u v", every("z", "(=> (triangle u v z) (distinct z b c))")),
            among("Q", "u v", every("z", "(=> (triangle u v z) (distinct z a c))")),
            "(=> (> (+ p q) (* 2 m)) (or (> p m) (> q m)))",
            "(=> (and (>= old (- k 1)) (>= new 0) (or (> new 0) (>= old k))) (>= (+ old new) k))",
        ],
        "c closes a triangle",
    )
    sides = among("S", "u", "(arc a u)"), among("S", "u", "(arc u a)")
    yield proved(
        "erdos-moser",
        "Theorem 3",
        "Among 2m nodes or more, any node a has m out-neighbours or m in-neighbours. A transitive "
        "set on either side stays transitive with a, and grows by one.",
        "Z3, for every tournament and m. Left out: the induction, by which 2^(r−1) nodes "
        "hold a transitive r.",
        f"""{DIGRAPH}
(define-fun Sa ((u V)) Bool (or (S u) (= u a)))
(declare-const m Int) (declare-const ins Int) (declare-const outs Int)""",
        TOURNAMENT
        | {
            "there are 2m nodes": "(>= (+ ins outs 1) (* 2 m))",
            "S is transitive": transitive("S"),
            "S is on one side of a": f"(or {' '.join(sides)})",
        },
        ["(or (>= ins m) (>= outs m))", "(not (S a))", transitive("Sa")],
        "there are 2m nodes",
        "S is on one side of a",
    )
    yield proved(
        "cyclic-tournament",
        "Proposition 11, Remark 1",
        "R(2m+1) is a tournament whose every arc is in a triangle. It has a triangle, and splits "
        "into two transitive sets. A node with its out- or its in-neighbours is transitive, so "
        "every non-empty subtournament S needs fewer than |S|/2 deletions.",
        "Z3 in linear integer arithmetic, for every m ≥ 1. Part (ii) is false at m = 0.",
        """(declare-const m Int) (define-fun n () Int (+ m m 1))
(declare-const a Int) (declare-const b Int) (declare-const c Int) (declare-const v Int)
(define-fun wrap ((i Int)) Int (ite (< i 0) (+ i n) (ite (< i n) i (- i n))))
(define-fun arc ((i Int) (j Int)) Bool (<= 1 (wrap (- j i)) m))
(define-fun triangle ((i Int) (j Int) (l Int)) Bool (and (arc i j) (arc j l) (arc l i)))
(declare-const ins Int) (declare-const outs Int) (define-fun size () Int (+ ins outs 1))""",
        {"m ≥ 1": "(>= m 1)", "nodes": f"(and {' '.join(f'(< (- 1) {x} n)' for x in 'abcv')})"},
        [
            "(ite (= a b) (not (arc a b)) (xor (arc a b) (arc b a)))",
            "(=> (arc a b) (triangle a b (wrap (+ b m))))",
            "(triangle 0 m (+ m m))",
            "(not (and (triangle a b c) (= (<= a m) (<= b m) (<= c m))))",
            "(=> (triangle a b c) (or (arc a v) (arc b v) (arc c v)))",
            "(=> (triangle a b c) (or (arc v a) (arc v b) (arc v c)))",
            "(< (* 2 (ite (< ins outs) ins outs)) size)",
        ],
        "m ≥ 1",
    )
