"""Statements. A block becomes a term of type `option`, which is None if the block raises.

What follows an `if` is translated in each branch. A loop passes the variables that it writes from
turn to turn, and those that it introduces are unknown after it.
"""

import ast
from collections.abc import Callable
from dataclasses import dataclass, replace

from proofs_tests.translator.expressions import Scope
from proofs_tests.translator.kinds import BOOL, INT, NONE, Kind, Record
from proofs_tests.translator.modules import Definition, changed, mentioned, stored


@dataclass(frozen=True)
class Block:
    """`end` translates the end of the block. `result` is None where it cannot return."""

    end: Callable[[Scope], str]
    result: Kind | None
    guards: list[ast.stmt]

    def translate(self, statements: list[ast.stmt], outer: Scope) -> str:
        scope = outer.branch()
        for i, node in enumerate(statements):
            rest = statements[i + 1 :]
            match node:
                case ast.Raise():
                    return scope.then("None")
                case ast.Return(value):
                    if self.result is None:
                        raise scope.module.refusal(node, "a loop cannot return, unless it searches")
                    scope.changing = set()
                    value = value or ast.copy_location(ast.Constant(None), node)
                    return scope.then(f"Some {scope.converted(value, self.result)}")
                case ast.If():
                    return scope.then(self._if(node, rest, scope))
                case ast.Try(body, handlers, [], []):
                    for handler in handlers:
                        if not isinstance(handler.body[0], ast.Raise):
                            raise scope.module.refusal(handler, "a handler must raise at once")
                    return scope.then(self.translate(body + rest, scope))
                case ast.For(orelse=[]) if _returns(node) == {"return True"}:
                    return scope.then(self._search(node, rest, scope))
                case ast.For(orelse=[]) | ast.While(orelse=[]):
                    self._loop(node, scope)
                case _:
                    self._simple(node, scope)
        return scope.then(self.end(scope))

    def _if(self, node: ast.If, rest: list[ast.stmt], scope: Scope) -> str:
        yes, no = node.body + rest, node.orelse + rest
        match node.test:
            case ast.Compare(ast.Name() as subject, [ast.Is()], [ast.Constant(None)]):
                member = NONE
            case ast.Compare(ast.Name() as subject, [ast.IsNot()], [ast.Constant(None)]):
                member, yes, no = NONE, no, yes
            case ast.Call(function, [ast.Name() as subject, ast.Name() as tested], []) if (
                scope.module.resolve(function) == "builtins.isinstance"
                and isinstance(scope.module.resolve(tested), Definition)
            ):
                member = scope.module.kind(tested)
                if not isinstance(member, Record):
                    raise scope.module.refusal(tested, "only a class can be tested for")
            case test:
                truth = scope.condition(test)
                branches = self.translate(yes, scope), self.translate(no, scope)
                return f"if {truth} then\n{branches[0]}\nelse\n{branches[1]}"

        # A test of a variable's type splits its union, and each case knows which member it has.
        code, kind = scope.operand(subject)
        if any(case != member and case.coq() == member.coq() for case in (kind, *kind.parts)):
            raise scope.module.refusal(node, "a class cannot be told from its base")
        if kind.name != "union":
            return self.translate(yes if kind == member else no, scope)
        cases = ""
        for case in kind.parts:
            inner = scope.branch()
            pattern = kind.injected(case, inner.bind(subject, case))
            cases += f"\n| {pattern} =>\n{self.translate(yes if case == member else no, inner)}"
        return f"match {code} with{cases}\nend"

    def _search(self, node: ast.For, rest: list[ast.stmt], scope: Scope) -> str:
        """A loop that writes nothing and can only return True, so that its order does not show."""
        items, kind = scope.operand(node.iter)
        if self.result != BOOL or kind.name not in ("list", "set") or _written(node, scope):
            raise scope.module.refusal(node, "a search goes through a list or set, and only reads")
        inner = scope.branch()
        pattern = inner.bind(node.target, kind.parts[0])
        body = replace(self, end=lambda _: "Some false").translate(node.body, inner)
        found = scope.step(f"search {items} (fun '({pattern}) =>\n{body})", BOOL)
        return f"if {found.code} then Some true else\n{self.translate(rest, scope)}"

    def _loop(self, node: ast.For | ast.While, scope: Scope) -> None:
        names = _written(node, scope)
        state = f"({', '.join(f'{name}_' for name in names) or 'tt'})"

        def end(last: Scope) -> str:
            for name in names:
                if last.variables[name] != scope.variables[name]:
                    raise scope.module.refusal(node, f"the loop changes the type of {name}")
            return f"Some {state}"

        inner = scope.branch()
        if isinstance(node, ast.For):
            if mentioned(node.iter) & changed(node):
                raise scope.module.refusal(node, "the loop changes what it goes through")
            items, item = scope.items(node.iter)
            pattern = inner.bind(node.target, item)
            head = f"for_ {items} {state} (fun '{state} '({pattern}) =>"
        else:
            test = inner.then(f"Some {inner.condition(node.test)}")
            head = f"while_ fuel {state} (fun '{state} =>\n{test}) (fun '{state} =>"
        body = replace(self, end=end, result=None).translate(node.body, inner)
        scope.steps.append(f"let* {state} := {head}\n{body}) in")

    def _simple(self, node: ast.stmt, scope: Scope) -> None:
        match node:
            case ast.Expr(ast.Constant()) | ast.Pass():
                pass
            case ast.AugAssign(target, operator, value):  # no operator takes a list
                combined = ast.copy_location(ast.BinOp(target, operator, value), node)
                self._simple(ast.copy_location(ast.Assign([target], combined), node), scope)
            case ast.Assign([ast.Subscript(ast.Name() as owner, key)], value):
                code, kind = _container(scope, owner, "list", "dict")
                setter, key_kind = "set_item", INT
                if kind.name == "dict":
                    setter, key_kind = "set_key", kind.parts[0]
                arguments = scope.converted(key, key_kind), scope.converted(value, kind.parts[-1])
                scope.steps.append(f"let* {code} := {setter} {code} {' '.join(arguments)} in")
            case ast.Assign([target], value):
                code, kind = scope.value(value)
                pattern = scope.bind(target, kind, _is_fresh(value))
                scope.steps.append(f"let '({pattern}) := {code} in")
            case ast.AnnAssign(target, annotation, ast.expr() as value):
                kind = scope.module.kind(annotation)
                code = scope.converted(value, kind)
                scope.steps.append(f"let {scope.bind(target, kind, _is_fresh(value))} := {code} in")
            case ast.Expr(ast.Call(ast.Attribute(ast.Name() as owner, "append"), [value], [])):
                code, kind = _container(scope, owner, "list")
                item = scope.converted(value, kind.parts[0])
                scope.steps.append(f"let {code} := rcons {code} {item} in")
            case ast.Expr(ast.Call(ast.Attribute(ast.Name() as owner, "pop"), [], [])):
                code, _ = _container(scope, owner, "list")
                scope.steps.append(f"let* {code} := pop {code} in")
            case ast.Expr(ast.Call(function, values, []) as call):
                callee = scope.module.resolve(function)
                if isinstance(callee, Definition) and callee.node in self.guards:
                    for value in values:
                        scope.operand(value)
                else:
                    scope.operand(call)
            case _:
                raise scope.module.refusal(node)


def _written(loop: ast.stmt, scope: Scope) -> list[str]:
    return sorted({*stored(loop), *changed(loop)} & scope.variables.keys())


def _returns(loop: ast.stmt) -> set[str]:
    return {ast.unparse(node) for node in ast.walk(loop) if isinstance(node, ast.Return)}


def _container(scope: Scope, owner: ast.Name, *names: str) -> tuple[str, Kind]:
    code, kind = scope.operand(owner)
    if kind.name not in names:
        raise scope.module.refusal(owner, f"type {kind} cannot be changed so")
    return code, kind


def _is_fresh(node: ast.expr) -> bool:
    """Whether an expression makes a list or a dictionary that nothing else reaches."""
    match node:
        case ast.List() | ast.ListComp() | ast.Dict() | ast.DictComp() | ast.BinOp(ast.List()):
            return True
        case ast.Subscript(_, ast.Slice()):
            return True
    return False
