"""Expressions. None of them changes anything, so the order of their steps does not matter.

A list or dictionary is a value in Coq, which is right only if no change to it shows under another
name. So a variable that is changed in place may be read, but never stored or passed on where it
could be kept. It may be returned, since no change can follow.
"""

import ast
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from proofs_tests.translator.kinds import (
    BOOL,
    FRACTION,
    INT,
    NONE,
    STR,
    Kind,
    Record,
    list_of,
    tuple_of,
)
from proofs_tests.translator.modules import Definition, Module
from proofs_tests.translator.primitives import HOLES, PRIMITIVES, T, U, fits, substituted, unify

_SHAPES = [(ast.parse(row.python, mode="eval").body, row) for row in PRIMITIVES]


class Value(NamedTuple):
    code: str
    kind: Kind


class Signature(NamedTuple):
    code: str
    parameters: list[Kind]
    result: Kind


@dataclass
class Scope:
    """The variables at some point of a function. The variable x is x_ in Coq.

    `steps` collects the parts of expressions that can raise, each as `let* t1 := ... in`.
    """

    module: Module
    signature_of: Callable[[Module, ast.FunctionDef], Signature]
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
        if found.kind == wanted:
            return found.code
        if (found.kind, wanted) == (INT, FRACTION):
            return f"(inject_Z {found.code})"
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
            case "list":
                return f"(negb (nilp {code}))"
        raise self.module.refusal(node, f"the truth of type {kind} is outside the subset")

    def items(self, node: ast.expr) -> Value:
        """The list that a loop goes through, with the type of one item."""
        code, kind = self.operand(node)
        if kind.name not in ("list", "lazy"):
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
                raise self.module.refusal(node, "it is no constant, and may have no value here")
            case ast.UnaryOp(ast.Not(), operand):
                return Value(f"(negb {self.condition(operand)})", BOOL)
            case ast.BoolOp(_, values) if all(isinstance(one, ast.Compare) for one in values):
                return Value(self.condition(node), BOOL)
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
            case ast.Tuple([_, _, *_] as members):
                codes, kinds = zip(*map(self.value, members), strict=True)
                return Value(f"({', '.join(codes)})", tuple_of(*kinds))
            case ast.List([_, *_] as members):
                return self._list(members)
            case ast.ListComp(member, [ast.comprehension(target, source, tests, is_async=0)]):
                return self._comprehension(member, target, source, tests)
            case ast.Attribute(owner, name) if name not in ("numerator", "denominator"):
                return self._field(node, self.operand(owner), name)
            case ast.Call(function, arguments, []):
                definition = self.module.resolve(function)
                if isinstance(definition, Definition):
                    return self._call(node, definition, arguments)
        return self._primitive(node)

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
        self, member: ast.expr, target: ast.expr, source: ast.expr, tests: list[ast.expr]
    ) -> Value:
        items, item = self.items(source)
        for test in tests:
            inner = self.branch()
            pattern = inner.bind(target, item)
            body = inner.then(f"Some {inner.condition(test)}")
            items = self.step(f"those {items} (fun '({pattern}) =>\n{body})", list_of(item)).code
        inner = self.branch()
        pattern = inner.bind(target, item)
        code, kind = inner.value(member)
        body = inner.then(f"Some {code}")
        return self.step(f"each {items} (fun '({pattern}) =>\n{body})", list_of(kind))

    def _field(self, node: ast.expr, owner: Value, name: str) -> Value:
        if isinstance(owner.kind, Record) and name in owner.kind.fields:
            kind = owner.kind.parts[owner.kind.fields.index(name)]
            return Value(f"({owner.kind.name}'{name} {owner.code})", kind)
        if owner.kind.name != "union":
            raise self.module.refusal(node, f"type {owner.kind} has no such field")
        kind = self._field(node, Value("it", owner.kind.parts[0]), name).kind
        cases = ""
        for member in owner.kind.parts:
            code = self._as(node, self._field(node, Value("it", member), name), kind)
            cases += f" | {owner.kind.injected(member, 'it')} => {code}"
        return Value(f"(match {owner.code} with{cases} end)", kind)

    def _call(self, node: ast.expr, definition: Definition, arguments: list[ast.expr]) -> Value:
        module, callee = definition
        if isinstance(callee, ast.FunctionDef):
            code, parameters, result = self.signature_of(module, callee)
        elif isinstance(callee, ast.ClassDef) and module.record(callee).constructible:
            result = module.record(callee)
            code, parameters = f"new'{result.name}", list(result.parts)
        else:
            raise self.module.refusal(node, "only a function or a NamedTuple can be called")
        if len(arguments) != len(parameters):
            raise self.module.refusal(node, "each parameter needs one argument")
        for argument, parameter in zip(arguments, parameters, strict=True):
            changing = isinstance(argument, ast.Name) and argument.id in self.changing
            if changing and not result.can_hold(self.operand(argument).kind):
                code += " " + self._as(argument, self.operand(argument), parameter)
            else:
                code += " " + self.converted(argument, parameter)
        if isinstance(callee, ast.ClassDef):
            return Value(f"({code})", result)
        return self.step(code, result)

    def _primitive(self, node: ast.expr) -> Value:
        operands: dict[ast.expr, Value] = {}
        for shape, row in _SHAPES:
            holes: dict[str, ast.expr] = {}
            if not fits(shape, node, holes, self.module.resolve):
                continue
            operands = operands or {each: self.operand(each) for each in holes.values()}
            if list(holes.values()) != list(operands):
                continue
            codes, variables = {}, dict[Kind, Kind]()
            for hole, operand in holes.items():
                found = operands[operand]
                if (found.kind, HOLES[hole]) == (INT, FRACTION):
                    codes[hole] = self._as(operand, found, FRACTION)
                elif unify(HOLES[hole], found.kind, variables):
                    codes[hole] = found.code
            if len(codes) < len(holes):
                continue
            for hole, operand in holes.items():
                if HOLES[hole] in (T, U):  # these may end up in the result
                    self._require_keepable(operand, operands[operand].kind)
            code = " ".join(codes.get(word, word) for word in row.coq.split())
            kind = substituted(row.result, variables)
            return self.step(code, kind) if row.raises else Value(f"({code})", kind)
        kinds = ", ".join(str(operand.kind) for operand in operands.values())
        raise self.module.refusal(node, kinds and f"this is outside the subset for {kinds}")
