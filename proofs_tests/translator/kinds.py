"""The types of the subset, and their names in Coq."""

import ast
from dataclasses import dataclass, field

_COQ = {"int": "Z", "Fraction": "Q", "bool": "bool", "str": "str", "None": "unit"}


@dataclass(frozen=True)
class Kind:
    """A type, such as Kind("list", (INT,)). Lists, sequences and tuple[T, ...] are all "list".

    "set" is a frozenset, "lazy" an iterator, and "digits" text that was cut from binary numerals.
    The parts of a "function" are its parameters, and then its result.
    """

    name: str
    parts: tuple["Kind", ...] = ()

    def __str__(self) -> str:
        if not self.parts or isinstance(self, Record):
            return self.name
        return f"{self.name}[{', '.join(map(str, self.parts))}]"

    def can_hold(self, other: "Kind") -> bool:
        """A function can hold anything, since a bound method holds its object."""
        holders = (part.can_hold(other) for part in self.parts)
        return self == other or self.name == "function" or any(holders)

    def is_key(self) -> bool:
        """Whether two of its values that can be hashed are equal exactly if they are in Coq."""
        return self.name in ("int", "str", "list", "tuple") and all(map(Kind.is_key, self.parts))

    def coq(self) -> str:
        parts = [part.coq() for part in self.parts]
        match self.name:
            case "list" | "set":
                return f"(seq {parts[0]})"
            case "digits":
                return "(seq digit)"
            case "dict":
                return f"(seq ({parts[0]} * {parts[1]}))"
            case "tuple":
                return f"({' * '.join(parts)})%type"
            case "union":
                return f"({' + '.join(parts)})%type"
            case "function":
                return f"({' -> '.join([*parts[:-1], f'option {parts[-1]}'])})"
        return _COQ[self.name]

    def injected(self, member: "Kind", code: str) -> str:
        """A member of this union as a value, or as a pattern. A + B + C is (A + B) + C."""
        i = self.parts.index(member)
        if i > 0:
            code = f"(inr {code})"
        for _ in self.parts[i + 1 :]:
            code = f"(inl {code})"
        return code


@dataclass(frozen=True)
class Record(Kind):
    """A class whose objects never change. `parts` has the types of its fields.

    `stem` names its base class, whose record it shares, or else itself. A method has its module.
    """

    stem: str = ""
    fields: tuple[str, ...] = ()
    constructible: bool = False
    methods: dict[str, tuple[str, ast.FunctionDef]] = field(default_factory=dict, compare=False)

    def coq(self) -> str:
        return f"{self.stem}'"

    def definition(self) -> str:
        pairs = zip(self.fields, self.parts, strict=True)
        fields = ";".join(f"\n  {self.stem}'{name} : {kind.coq()}" for name, kind in pairs)
        return f"Record {self.coq()} := new'{self.stem} {{{fields} }}."


INT = Kind("int")
FRACTION = Kind("Fraction")
BOOL = Kind("bool")
STR = Kind("str")
NONE = Kind("None")
DIGITS = Kind("digits")


def list_of(item: Kind) -> Kind:
    return Kind("list", (item,))


def lazy(item: Kind) -> Kind:
    return Kind("lazy", (item,))


def tuple_of(*items: Kind) -> Kind:
    return Kind("tuple", items)
