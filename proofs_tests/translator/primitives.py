"""The pieces of Python and of its standard library that coq/Python.v defines.

A row has a Python expression, its meaning in Coq, and its type. The names in HOLES stand for any
expression that is of their type, or widens to it. The first row whose shape fits chooses the holes,
and the first of that shape whose types fit is taken.
"""

import ast
from collections.abc import Callable
from typing import NamedTuple

from proofs_tests.translator.kinds import BOOL, DIGITS, FRACTION, INT, Kind, lazy, list_of, tuple_of

T = Kind("type T")
U = Kind("type U")
SET = Kind("set", (T,))
HOLES = {
    **dict.fromkeys(["this", "that"], BOOL),
    **dict.fromkeys(["i", "j"], INT),
    **dict.fromkeys(["p", "q"], FRACTION),
    **dict.fromkeys(["ints", "others"], list_of(INT)),
    **dict.fromkeys(["s", "t"], SET),
    "x": T,
    "y": U,
    "xs": list_of(T),
    "ys": list_of(U),
    "fractions": list_of(FRACTION),
    "items": lazy(T),
    "vectors": lazy(list_of(INT)),
    "bag": Kind("bag", (T,)),  # items in no known order
    "numbers": Kind("bag", (INT,)),
    "d": Kind("dict", (T, U)),
    "text": DIGITS,
    "texts": list_of(DIGITS),
}
_LIBRARY = {"Fraction": "fractions", "bisect_right": "bisect", "lcm": "math", "ceil": "math"}
_LIBRARY |= {"combinations": "itertools", "product": "itertools"}


class Primitive(NamedTuple):
    python: str
    coq: str
    result: Kind
    raises: bool = False


PRIMITIVES = [
    Primitive("[x] * i", "repeat x i", list_of(T)),
    Primitive("this == that", "Bool.eqb this that", BOOL),
    Primitive("-i", "Z.opp i", INT),
    Primitive("~i", "Z.lnot i", INT),
    Primitive("i + j", "Z.add i j", INT),
    Primitive("i - j", "Z.sub i j", INT),
    Primitive("i * j", "Z.mul i j", INT),
    Primitive("i // j", "floor_divide i j", INT, raises=True),
    Primitive("i & j", "Z.land i j", INT),
    Primitive("i | j", "Z.lor i j", INT),
    Primitive("i ^ j", "Z.lxor i j", INT),
    Primitive("i << j", "shift_left i j", INT, raises=True),
    Primitive("i >> j", "shift_right i j", INT, raises=True),
    Primitive("i == j", "Z.eqb i j", BOOL),
    Primitive("i < j", "Z.ltb i j", BOOL),
    Primitive("i <= j", "Z.leb i j", BOOL),
    Primitive("i > j", "Z.ltb j i", BOOL),
    Primitive("i >= j", "Z.leb j i", BOOL),
    Primitive("i.bit_length()", "bit_length i", INT),
    Primitive("i.bit_count()", "bit_count i", INT),
    Primitive("lcm(i, j)", "Z.lcm i j", INT),
    Primitive("Fraction(p)", "p", FRACTION),
    Primitive("isinstance(p, Fraction | int)", "true", BOOL),
    Primitive("p + q", "fraction_add p q", FRACTION),
    Primitive("p - q", "fraction_add p ( Qopp q )", FRACTION),
    Primitive("p * q", "fraction_multiply p q", FRACTION),
    Primitive("ceil(1 / Fraction(p))", "ceiling_of_inverse p", INT, raises=True),
    Primitive("p == q", "Qeq_bool p q", BOOL),
    Primitive("p < q", "negb ( Qle_bool q p )", BOOL),
    Primitive("p <= q", "Qle_bool p q", BOOL),
    Primitive("p > q", "negb ( Qle_bool p q )", BOOL),
    Primitive("p >= q", "Qle_bool q p", BOOL),
    Primitive("p.numerator", "numerator p", INT),
    Primitive("p.denominator", "denominator p", INT),
    Primitive("len(set(ints))", "len ( undup ints )", INT),
    Primitive("len(bag)", "len bag", INT),
    Primitive("xs[i:j]", "slice xs i j", list_of(T)),
    Primitive("xs[i:]", "slice xs i ( len xs )", list_of(T)),
    Primitive("xs[:j]", "slice xs 0 j", list_of(T)),
    Primitive("text[i::j]", "stride text i j", DIGITS, raises=True),
    Primitive("xs[i]", "item xs i", T, raises=True),
    Primitive("list(items)", "items", list_of(T)),
    Primitive("tuple(items)", "items", list_of(T)),
    Primitive("sorted(numbers)", "sort Z.leb numbers", list_of(INT)),
    Primitive("sorted(vectors, key=sum)", "by_sum vectors", list_of(list_of(INT))),
    Primitive("min(fractions)", "first_by Qle_bool fractions", FRACTION, raises=True),
    Primitive("max(ints)", "first_by Z.geb ints", INT, raises=True),
    Primitive("sum(ints)", "sum ints", INT),
    Primitive("ints.count(i)", "count_of ints i", INT),
    Primitive("ints.index(i)", "index_of ints i", INT, raises=True),
    Primitive("bisect_right(ints, i)", "bisect_right ints i", INT),
    Primitive("range(i)", "range i", lazy(INT)),
    Primitive("reversed(xs)", "rev xs", lazy(T)),
    Primitive("enumerate(xs)", "enumerate xs", lazy(tuple_of(INT, T))),
    Primitive("zip(xs, ys, strict=True)", "zip_strict xs ys", lazy(tuple_of(T, U)), raises=True),
    Primitive("map(min, ints, others)", "minima ints others", lazy(INT)),
    Primitive("combinations(xs, 2)", "pairs xs", lazy(tuple_of(T, T))),
    Primitive("combinations(xs, i)", "combinations xs i", lazy(list_of(T)), raises=True),
    Primitive("product(*vectors)", "product vectors", lazy(list_of(INT))),
    Primitive("frozenset()", "@nil Z", Kind("set", (INT,))),
    Primitive("frozenset(bag)", "bag", SET),
    Primitive("x in s", "member x s", BOOL),
    Primitive("s | t", "cat s t", SET),
    Primitive("s & t", "common s t", SET),
    Primitive("s - t", "without s t", SET),
    Primitive("s <= t", "included s t", BOOL),
    Primitive("s == t", "included s t && included t s", BOOL),
    Primitive("s.isdisjoint(t)", "nilp ( common s t )", BOOL),
    Primitive("len(d)", "len d", INT),
    Primitive("x in d", "isSome ( lookup d x )", BOOL),
    Primitive("d[x]", "lookup d x", U, raises=True),
    Primitive("d.get(x, y)", "odflt y ( lookup d x )", U),
    Primitive("list(d)", "unzip1 d", list_of(T)),
    Primitive("d.values()", "unzip2 d", lazy(U)),
    Primitive("f'{i:b}'", "binary i", DIGITS),
    Primitive("''.join(texts)", "flatten texts", DIGITS),
    Primitive("int(text, 2)", "from_binary text", INT, raises=True),
]


def fits(
    shape: object, node: object, holes: dict[str, ast.expr], resolve: Callable[[ast.expr], object]
) -> bool:
    """Whether some syntax has the shape of a row. What fills the holes is put in `holes`."""
    if isinstance(shape, ast.Name) and isinstance(node, ast.expr):
        if shape.id in HOLES:
            holes[shape.id] = node
            return True
        return resolve(node) == f"{_LIBRARY.get(shape.id, 'builtins')}.{shape.id}"
    if type(shape) is not type(node):
        return False
    if isinstance(shape, ast.AST):
        names = [name for name in shape._fields if name != "ctx"]
        shape, node = ([getattr(each, name) for name in names] for each in (shape, node))
    if isinstance(shape, list) and isinstance(node, list):
        pairs = zip(shape, node, strict=False)
        return len(shape) == len(node) and all(fits(*pair, holes, resolve) for pair in pairs)
    return shape == node


def unify(wanted: Kind, found: Kind, variables: dict[Kind, Kind]) -> bool:
    """Whether a type may fill a hole. The types that T and U stand for are put in `variables`."""
    if wanted in (T, U):
        return variables.setdefault(wanted, found) == found
    pairs = zip(wanted.parts, found.parts, strict=False)
    return wanted.name == found.name and all(unify(*pair, variables) for pair in pairs)


def substituted(kind: Kind, variables: dict[Kind, Kind]) -> Kind:
    if kind in variables:
        return variables[kind]
    return Kind(kind.name, tuple(substituted(part, variables) for part in kind.parts))
