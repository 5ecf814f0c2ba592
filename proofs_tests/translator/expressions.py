"""Expressions. None of them changes anything, so the order of their steps does not matter.

A list or dictionary is a value in Coq, which is right only if no change to it shows under another
name. So a variable that is changed in place may be read, but never stored or passed on where it
could be kept. It may be returned, since no change can follow.
"""

import ast
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from proofs_tests.translator.kinds import BOOL, FRACTION, INT, NONE, STR, Kind, Record, list_of
from proofs_tests.translator.modules import Definition, Module, stored
from proofs_tests.translator.primitives import HOLES, PRIMITIVES, T, U, fits, substituted, unify

_SHAPES = [(ast.parse(row.python, mode="eval").body, row) for row in PRIMITIVES]
# These use up a generator at once, and neither the order nor a repetition shows in their results.
_ORDERLESS = "builtins.frozenset", "builtins.min", "builtins.max"
_NO_FIELDS = "numerator", "denominator", "__post_init__"


class Value(NamedTuple):
    code: str
    kind: Kind

    def widened(self, wanted: Kind) -> "Value":
        """The same value with a wider type, if that is the one wanted."""
        match self.kind.name, wanted.name:
            case "int", "Fraction":
                return Value(f"(inject_Z {self.code})", FRACTION)
            case "list" | "lazy", "lazy" | "bag":
                return Value(self.code, Kind(wanted.name, self.kind.parts))
            case "set", "bag":
                return Value(f"(undup {self.code})", Kind("bag", self.kind.parts))
        if isinstance(self.kind, Record) and self.kind.stem == wanted.name:
            return Value(self.code, wanted)
        return self


@dataclass
class Scope:
    """The variables at some point of a function. The variable x is x_ in Coq.

    `steps` collects the parts of expressions that can raise, each as `let* t1 := ... in`.
    """

    module: Module
    function_of: Callable[[Module, ast.FunctionDef], Value]
    numbers: Iterator[int]
    changing: set[str]
    variables: dict[str, Kind] = field(default_factory=dict)
    steps: list[str] = field(default_factory=list)

    def branch(self) -> "Scope":
        return replace(self, variables=dict(self.variables), steps=[])

    def then(self, code: str) -> str:
        return "\n".join([*self.steps, code])

    def step(self, code: str, kind: Kind) -> Value:
        name = f"t{next(self.numbers)}"
        self.steps.append(f"let* {name} := {code} in")
        return Value(name, kind)

    def bind(self, target: ast.expr, kind: Kind, fresh: bool = False) -> str:
        """Give types to the variables of a target, and return it as a pattern."""
        match target:
            case ast.Name(name):
                if name in self.changing and not fresh:
                    raise self.module.refusal(target, "it is changed, so it must start as a copy")
                self.variables[name] = kind
                return f"{name}_"
            case ast.Tuple(targets) if kind.name == "tuple" and len(targets) == len(kind.parts):
                return f"({', '.join(map(self.bind, targets, kind.parts))})"
        raise self.module.refusal(target, f"this cannot take a value of type {kind}")

    def value(self, node: ast.expr) -> Value:
        """An expression whose value may be kept."""
        found = self.operand(node)
        self._require_keepable(node, found.kind)
        return found

    def _require_keepable(self, node: ast.expr, kind: Kind) -> None:
        if isinstance(node, ast.Name) and node.id in self.changing:
            raise self.module.refusal(node, "it is changed, so no other name may reach it")
        if kind.name == "lazy":
            raise self.module.refusal(node, "an iterator must be used at once")

    def converted(self, node: ast.expr, wanted: Kind) -> str:
        """An expression whose value may be kept, where the type is known."""
        match node, wanted.name:
            case (ast.List([]), "list") | (ast.Dict([]), "dict"):
                return f"([::] : {wanted.coq()})"
        return self._as(node, self.value(node), wanted)

    def _as(self, node: ast.expr, found: Value, wanted: Kind) -> str:
        if found.widened(wanted).kind == wanted:
            return found.widened(wanted).code
        if wanted.name == "union" and found.kind in wanted.parts:
            return wanted.injected(found.kind, found.code)
        raise self.module.refusal(node, f"its type is {found.kind}, not {wanted}")

    def condition(self, node: ast.expr) -> str:
        """The truth of an expression."""
        match node:
            case ast.BoolOp(_, [only]):
                return self.condition(only)
            case ast.BoolOp(operator, [first, *others]):
                left = self.condition(first)
                later = self.branch()
                right = later.condition(ast.BoolOp(operator, others))
                both = isinstance(operator, ast.And)
                if not later.steps:
                    return f"({left} {'&&' if both else '||'} {right})"
                rest = later.then(f"Some {right}")
                yes, no = (rest, "Some false") if both else ("Some true", rest)
                return self.step(f"(if {left} then {yes} else {no})", BOOL).code
        code, kind = self.operand(node)
        match kind.name:
            case "bool":
                return code
            case "int":
                return f"(negb (Z.eqb {code} 0))"
            case "list" | "set":
                return f"(negb (nilp {code}))"
        raise self.module.refusal(node, f"the truth of type {kind} is outside the subset")

    def items(self, node: ast.expr, orderless: bool = False) -> Value:
        """The list that a loop goes through, with the type of one item."""
        code, kind = self.operand(node)
        if kind.name not in ("list", "lazy") and not (orderless and kind.name == "set"):
            raise self.module.refusal(node, f"a loop cannot go through type {kind}")
        return Value(code, kind.parts[0])

    def operand(self, node: ast.expr) -> Value:
        """An expression whose value is only read."""
        match node:
            case ast.Constant(None):
                return Value("tt", NONE)
            case ast.Constant(bool(truth)):
                return Value("true" if truth else "false", BOOL)
            case ast.Constant(int(number)):
                return Value(str(number), INT)
            case ast.Constant(str(text)):
                return Value(f"([:: {'; '.join(str(ord(c)) for c in text)}] : str)", STR)
            case ast.Name(name) if name in self.variables:
                return Value(f"{name}_", self.variables[name])
            case ast.Name():
                match self.module.resolve(node):
                    case Definition(_, ast.Assign(_, ast.Constant(int()) as constant)):
                        return self.operand(constant)
                    case Definition(module, ast.FunctionDef() as function):
                        return self.function_of(module, function)
                raise self.module.refusal(node, "it is no constant, and may have no value here")
            case ast.UnaryOp(ast.Not(), operand):
                return Value(f"(negb {self.condition(operand)})", BOOL)
            case ast.BoolOp(_, values) if {self.branch().operand(v).kind for v in values} == {BOOL}:
                return Value(self.condition(node), BOOL)
            case ast.Compare(left, [ast.NotEq() | ast.NotIn() as negated], right):
                plain = ast.Eq() if isinstance(negated, ast.NotEq) else ast.In()
                opposite = ast.copy_location(ast.Compare(left, [plain], right), node)
                return Value(f"(negb {self.condition(opposite)})", BOOL)
            case ast.Compare(low, [first, second], [middle, high]):
                lower = ast.copy_location(ast.Compare(low, [first], [middle]), node)
                upper = ast.copy_location(ast.Compare(middle, [second], [high]), node)
                return self.operand(ast.BoolOp(ast.And(), [lower, upper]))
            case ast.IfExp(test, body, otherwise):
                truth_code = self.condition(test)
                yes, no = self.branch(), self.branch()
                code, kind = yes.value(body)
                other = no.converted(otherwise, kind)
                branches = f"{yes.then(f'Some {code}')} else {no.then(f'Some {other}')}"
                return self.step(f"(if {truth_code} then {branches})", kind)
            case ast.List([_, *_] as members) | ast.Tuple([ast.Starred(), *_] as members):
                return self._list(members)
            case ast.Tuple([_, _, *_] as members):
                codes, kinds = zip(*map(self.value, members), strict=True)
                return Value(f"({', '.join(codes)})", Kind("tuple", kinds))
            case ast.ListComp(member, clauses):
                return self._comprehension(member, clauses, False)
            case ast.DictComp(key, member, clauses):
                code, kind = self._comprehension(ast.Tuple([key, member]), clauses, False)
                kind = self.module.keyed(node, Kind("dict", kind.parts[0].parts))
                return Value(f"(dict_of {code})", kind)
            case ast.Attribute(owner, name) if name not in _NO_FIELDS:
                found = self.operand(owner)
                return self._method(found, name) or self._field(node, found, name)
            case ast.Call(callee, arguments, []) if self._is_ours(callee):
                return self._call(node, callee, arguments)
            case ast.Call(callee, [ast.GeneratorExp(member, clauses) as generator], []):
                orderless = self.module.resolve(callee) in _ORDERLESS
                if orderless or self.module.resolve(callee) == "builtins.tuple":
                    made = self._comprehension(member, clauses, orderless)
                    return self._primitive(node, {generator: made})
        return self._primitive(node, {})

    def _list(self, members: list[ast.expr]) -> Value:
        pieces = []
        for member in members:
            if isinstance(member, ast.Starred):
                pieces.append(self.items(member.value))
            else:
                code, kind = self.value(member)
                pieces.append(Value(f"[:: {code}]", kind))
            if pieces[-1].kind != pieces[0].kind:
                raise self.module.refusal(member, "the items of a list must have one type")
        return Value(f"({' ++ '.join(piece.code for piece in pieces)})", list_of(pieces[0].kind))

    def _comprehension(
        self, member: ast.expr, clauses: list[ast.comprehension], orderless: bool
    ) -> Value:
        first, *later = clauses
        items, item = self.items(first.iter, orderless)
        turn = self.branch()
        for name in (name for clause in later for name in stored(clause.target)):
            turn.variables.pop(name, None)  # Python would read what an earlier turn left there
        head = f"fun '({turn.bind(first.target, item)}) =>"
        for test in first.ifs:
            inner = turn.branch()
            body = inner.then(f"Some {inner.condition(test)}")
            items = self.step(f"those {items} ({head}\n{body})", list_of(item)).code
        code, kind = turn._comprehension(member, later, orderless) if later else turn.value(member)
        found = self.step(f"each {items} ({head}\n{turn.then(f'Some {code}')})", list_of(kind))
        return Value(f"(flatten {found.code})", kind) if later else found

    def _method(self, owner: Value, name: str) -> Value | None:
        """A method that is bound to its object, or the value of a cached property."""
        if not isinstance(owner.kind, Record) or name not in owner.kind.methods:
            return None
        module, function = owner.kind.methods[name]
        code, kind = self.function_of(self.module.loaded[module], function)
        if function.decorator_list:
            return self.step(f"{code} {owner.code}", kind.parts[-1])
        return Value(f"({code} {owner.code})", Kind("function", kind.parts[1:]))

    def _field(self, node: ast.expr, owner: Value, name: str) -> Value:
        if isinstance(owner.kind, Record) and name in owner.kind.fields:
            kind = owner.kind.parts[owner.kind.fields.index(name)]
            return Value(f"({owner.kind.stem}'{name} {owner.code})", kind)
        if owner.kind.name != "union":
            raise self.module.refusal(node, f"type {owner.kind} has no such field")
        kind = self._field(node, Value("it", owner.kind.parts[0]), name).kind
        cases = ""
        for member in owner.kind.parts:
            code = self._as(node, self._field(node, Value("it", member), name), kind)
            cases += f" | {owner.kind.injected(member, 'it')} => {code}"
        return Value(f"(match {owner.code} with{cases} end)", kind)

    def _is_ours(self, callee: ast.expr) -> bool:
        match callee:
            case ast.Attribute(ast.Name(name)):
                return isinstance(self.variables.get(name), Record)
            case ast.Name(name):
                return name in self.variables or isinstance(self.module.resolve(callee), Definition)
        return False

    def _call(self, node: ast.expr, callee: ast.expr, arguments: list[ast.expr]) -> Value:
        match self.module.resolve(callee):
            case Definition(module, ast.ClassDef() as it) if module.record(it).constructible:
                record = module.record(it)
                code = self._given(node, arguments, *record.parts, record)
                made = Value(f"(new'{record.stem}{code})", record)
                if check := self._method(made, "__post_init__"):
                    self.step(check.code, NONE)
                return made
        code, kind = self.operand(callee)
        if kind.name != "function":
            raise self.module.refusal(node, f"type {kind} cannot be called")
        return self.step(code + self._given(node, arguments, *kind.parts), kind.parts[-1])

    def _given(self, node: ast.expr, arguments: list[ast.expr], *signature: Kind) -> str:
        *parameters, result = signature
        code = ""
        if len(arguments) != len(parameters):
            raise self.module.refusal(node, "each parameter needs one argument")
        for argument, parameter in zip(arguments, parameters, strict=True):
            changing = isinstance(argument, ast.Name) and argument.id in self.changing
            if changing and not result.can_hold(self.operand(argument).kind):
                code += " " + self._as(argument, self.operand(argument), parameter)
            else:
                code += " " + self.converted(argument, parameter)
        return code

    def _primitive(self, node: ast.expr, operands: dict[ast.expr, Value]) -> Value:
        for shape, row in _SHAPES:
            holes: dict[str, ast.expr] = {}
            if not fits(shape, node, holes, self.module.resolve):
                continue
            operands = operands or {each: self.operand(each) for each in holes.values()}
            if list(holes.values()) != list(operands):
                continue
            codes, variables = {}, dict[Kind, Kind]()
            for hole, operand in holes.items():
                found = operands[operand].widened(HOLES[hole])
                if unify(HOLES[hole], found.kind, variables):
                    codes[hole] = found.code
            if len(codes) < len(holes):
                continue
            for hole, operand in holes.items():
                if HOLES[hole] in (T, U):  # these may end up in the result
                    self._require_keepable(operand, operands[operand].kind)
            code = " ".join(codes.get(word, word) for word in row.coq.split())
            kind = self.module.keyed(node, substituted(row.result, variables))
            return self.step(code, kind) if row.raises else Value(f"({code})", kind)
        kinds = ", ".join(str(operand.kind) for operand in operands.values())
        raise self.module.refusal(node, kinds and f"this is outside the subset for {kinds}")
