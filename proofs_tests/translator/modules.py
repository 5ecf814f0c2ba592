"""What the names of a module stand for: functions, constants, types, or the standard library."""

import ast
import builtins
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from proofs_tests.translator.kinds import BOOL, FRACTION, INT, NONE, STR, Kind, Record, list_of

_PLAIN = {
    "builtins.int": INT,
    "builtins.bool": BOOL,
    "builtins.str": STR,
    "fractions.Fraction": FRACTION,
}
_LISTS = "builtins.list", *(f"collections.abc.{n}" for n in ("Sequence", "Collection", "Iterable"))
_DICTS = "builtins.dict", "collections.abc.Mapping"


class Refusal(Exception):
    """The source is outside the subset."""


class Definition(NamedTuple):
    module: "Module"
    node: ast.stmt


class Module:
    """A source file under `root`. All the modules of a program share `loaded` and `records`."""

    def __init__(
        self, root: Path, name: str, loaded: dict[str, "Module"], records: dict[ast.stmt, Record]
    ) -> None:
        self.root, self.name, self.loaded, self.records = root, name, loaded, records
        self.file = self._file_of(name)
        self.tree = ast.parse(self.file.read_text("utf-8"), self.file)
        self.bindings: dict[str, list[ast.stmt]] = {}
        self.translated = False
        self._started: set[ast.ClassDef] = set()
        self._bind(self.tree.body)
        for node in ast.walk(self.tree):
            if isinstance(node, ast.Global):
                raise self.refusal(node, "a global name could be bound again")
        loaded[name] = self

    def refusal(self, node: ast.AST, why: str = "") -> Refusal:
        code = ast.unparse(node).partition("\n")[0]
        line = getattr(node, "lineno", 1)
        return Refusal(f"{self.file}:{line}: `{code}`: {why or 'this is outside the subset'}")

    def _file_of(self, name: str) -> Path:
        return self.root / f"{name.replace('.', '/')}.py"

    def _bind(self, statements: list[ast.stmt]) -> None:
        for node in statements:
            names = []
            match node:
                case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                    names = [name]
                case ast.Import(aliases) | ast.ImportFrom(names=aliases, level=0):
                    names = [alias.asname or alias.name.partition(".")[0] for alias in aliases]
                case ast.Assign([ast.Name()]) | ast.AnnAssign(ast.Name()):
                    names = stored(node)
                case ast.If(ast.Name(), body, otherwise):
                    self._bind(body + otherwise)
                case ast.Expr(ast.Constant()):
                    pass
                case _:
                    raise self.refusal(node, "a module may only import and define")
            if "*" in names:
                raise self.refusal(node, "this could bind any name")
            for name in names:
                self.bindings.setdefault(name, []).append(node)

    def resolve(self, node: ast.expr) -> Definition | str:
        """A definition of ours, or a full name in the standard library, or else ""."""
        if not isinstance(node, ast.Name):
            return ""
        if node.id not in self.bindings:
            return f"builtins.{node.id}"
        binding, *others = self.bindings[node.id]
        if others or binding not in self.tree.body:
            raise self.refusal(node, "its module must bind this name once, and unconditionally")
        if not isinstance(binding, ast.ImportFrom):
            return Definition(self, binding)
        source = binding.module or ""
        name = next(each.name for each in binding.names if node.id == (each.asname or each.name))
        if not self._file_of(source).exists():
            return f"{source}.{name}"
        if source not in self.loaded:
            Module(self.root, source, self.loaded, self.records)
        return self.loaded[source].resolve(ast.Name(name))

    def require_plain(self, function: ast.FunctionDef) -> None:
        """A call runs the body at once, and a name means the same thing throughout."""
        for decorator in function.decorator_list:
            if self.resolve(decorator) != "functools.cached_property":
                raise self.refusal(decorator, "a decorator may do anything")
        for node in ast.walk(function):
            if isinstance(node, ast.Yield | ast.YieldFrom):
                raise self.refusal(node, "a generator runs lazily")
        for name in stored(function):
            if name in self.bindings or (name != "_" and hasattr(builtins, name)):
                raise self.refusal(function, f"its variable {name} shadows a global name")

    def kind(self, node: ast.expr) -> Kind:
        """The type that an annotation states."""
        match node, self.resolve(node.value if isinstance(node, ast.Subscript) else node):
            case ast.Constant(None), _:
                return NONE
            case ast.Name(), str(name) if name in _PLAIN:
                return _PLAIN[name]
            case ast.Name(), Definition(module, ast.ClassDef() as definition):
                return module.record(definition)
            case ast.Name(), Definition(module, ast.AnnAssign(value=ast.expr() as aliased)):
                return module.kind(aliased)
            case ast.BinOp(left, ast.BitOr(), right), _:
                first = self.kind(left)
                members = first.parts if first.name == "union" else (first,)
                if self.kind(right) not in members and self.kind(right).name != "union":
                    return Kind("union", (*members, self.kind(right)))
            case ast.Subscript(_, item), name if name in _LISTS:
                return list_of(self.kind(item))
            case ast.Subscript(_, ast.Tuple([item, ast.Constant(dots)])), "builtins.tuple" if (
                dots is ...
            ):
                return list_of(self.kind(item))
            case ast.Subscript(_, ast.Tuple([_, _, *_] as items)), "builtins.tuple":
                return Kind("tuple", tuple(map(self.kind, items)))
            case ast.Subscript(_, ast.Tuple([key, value])), name if name in _DICTS:
                return self.keyed(node, Kind("dict", (self.kind(key), self.kind(value))))
            case ast.Subscript(_, item), "builtins.frozenset":
                return self.keyed(node, Kind("set", (self.kind(item),)))
            case ast.Subscript(_, ast.Tuple([ast.List(given), result])), "collections.abc.Callable":
                return Kind("function", tuple(map(self.kind, [*given, result])))
        raise self.refusal(node, "this type is outside the subset")

    def keyed(self, node: ast.expr, kind: Kind) -> Kind:
        if kind.name in ("set", "dict") and not kind.parts[0].is_key():
            raise self.refusal(node, f"type {kind.parts[0]} cannot be a key or a member")
        return kind

    def record(self, node: ast.ClassDef) -> Record:
        """A NamedTuple or a frozen dataclass. A field of a generic type is left out.

        In a translated module, a method or cached property is a function of its object, and a
        subclass may add methods. Elsewhere a cached property is a field, of unknown value.
        """
        if node in self.records:
            return self.records[node]
        if node in self._started:
            raise self.refusal(node, "the class contains itself")
        self._started.add(node)
        bases = [self.resolve(base) for base in node.bases]
        named_tuple = bases == ["typing.NamedTuple"]
        base = None
        match bases:
            case [Definition(_, ast.ClassDef() as parent)] if self.translated:
                base = self.record(parent) if parent in self.tree.body else None
        frozen = self._is_frozen(node) and (base or all(map(self._is_generic, node.bases)))
        if node.keywords or not (frozen if node.decorator_list else named_tuple):
            raise self.refusal(node, "a class must be a NamedTuple or a frozen dataclass")
        generic = {name for each in node.bases for name in mentioned(each)}
        harmless = ["__repr__"] if named_tuple else ["__repr__", "__post_init__"]
        fields: dict[str, Kind] = {}
        methods = dict(base.methods if base else {})
        seen = {*base.fields, *methods} - {"__post_init__"} if base else set()
        for member in node.body:
            match member:
                case ast.Expr(ast.Constant()):
                    continue
                case ast.AnnAssign(ast.Name(name), annotation) if not base:
                    if not generic & mentioned(annotation):
                        fields[name] = self.kind(annotation)
                case ast.FunctionDef(name) if name.startswith("__") and name not in harmless:
                    raise self.refusal(member, "this changes how the class behaves")
                case ast.FunctionDef(name, ast.arguments([], [first, *_])) if self.translated:
                    member.name, first.annotation = f"{node.name}'{name}", ast.Name(node.name)
                    methods[name] = self.name, member
                case ast.FunctionDef(name, _, _, decorators, result) if not self.translated:
                    if result and [*map(self.resolve, decorators)] == ["functools.cached_property"]:
                        fields[name] = self.kind(result)
                case _:
                    raise self.refusal(member)
            if name in seen:
                raise self.refusal(member, "the class binds this name twice")
            seen.add(name)
        whole = named_tuple or (self.translated and not bases)
        own = base or Record(node.name, tuple(fields.values()), node.name, tuple(fields), whole)
        self.records[node] = replace(own, name=node.name, methods=methods)
        return self.records[node]

    def _is_generic(self, base: ast.expr) -> bool:
        return isinstance(base, ast.Subscript) and self.resolve(base.value) == "typing.Generic"

    def _is_frozen(self, node: ast.ClassDef) -> bool:
        match node.decorator_list:
            case [ast.Call(function, [], keywords)]:
                frozen = "frozen=True" in map(ast.unparse, keywords)
                return frozen and self.resolve(function) == "dataclasses.dataclass"
        return False


def mentioned(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def stored(tree: ast.AST) -> list[str]:
    """The variables that some code binds."""
    names = []
    for node in ast.walk(tree):
        match node:
            case ast.Name(name, ast.Store()) | ast.arg(name):
                names.append(name)
    return names


def changed(tree: ast.AST) -> set[str]:
    """The variables whose list or dictionary some code changes in place."""
    names = set()
    for node in ast.walk(tree):
        match node:
            case ast.Subscript(ast.Name(name), _, ast.Store()):
                names.add(name)
            case ast.Attribute(ast.Name(name), "append" | "pop"):
                names.add(name)
    return names
