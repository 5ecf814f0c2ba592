"""JSON instances: {"nodes": [...], "arcs": [[u, v], ...], "weights": {u: "3/2", ...}}."""

import json
from collections.abc import Iterator
from difflib import get_close_matches

from tfvs_checker.formats.content import Content, Omission
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.json_text import line_of
from tfvs_checker.formats.labels import require_one_spelling
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance, members
from tfvs_checker.trusted.numbers import excerpt, number_text

_KEYS = ("nodes", "arcs", "weights")
_NO_NODE = "a node must be a string or a number"


def read_json(text: Text, document: dict[str, object]) -> Content:
    """The instance in a `document`. Its `text` serves only to find the line of an error."""
    place = "arcs", 0  # the key and the item in hand, for the line of an error

    def items(key: str) -> list[object]:
        nonlocal place
        place = key, 0
        if not isinstance(value := document.get(key), list):
            raise InputError(f'the key "{key}" must hold a list')
        return value

    def labels() -> Iterator[str]:
        nonlocal place
        for i, node in enumerate(items("nodes")):
            place = "nodes", i
            if not isinstance(node, str):
                raise InputError(_NO_NODE)
            yield node

    def pairs() -> Iterator[tuple[str, str]]:
        nonlocal place
        for i, arc in enumerate(items("arcs")):
            place = "arcs", i
            if not isinstance(arc, list) or len(arc) != 2:
                raise InputError("an arc must be a list of two nodes")
            u, v = arc
            if type(u) is not str or type(v) is not str:
                raise InputError(_NO_NODE)
            yield u, v

    others = [key for key in document if key not in _KEYS]
    try:
        for key in others:
            # A key that may misspell one of ours is refused. Any other is left out.
            if get_close_matches(key.lower(), [*_KEYS, "edges", "links", "costs"], cutoff=0.7):
                place = key, 0
                raise InputError(f"unknown key {excerpt(key)}: use nodes, arcs and weights")
        nodes = labels() if "nodes" in document else None
        instance = Instance.from_arcs(pairs(), nodes=nodes)
        if nodes is None:
            place = "arcs", 0
            require_one_spelling(instance.names, instance.out, ', or list the "nodes"')
            if not instance.nodes:
                raise InputError('it holds no arc, and no list of "nodes"')
        if (weights := document.get("weights")) is not None:
            place = "weights", 0
            if not isinstance(weights, dict):
                raise InputError('the key "weights" must hold an object from nodes to weights')
            for i, (name, weight) in enumerate(weights.items()):
                place = "weights", 2 * i  # keys and values both count as items
                instance.weight_for(name, weight)
            instance = instance.with_weights(weights)
    except InputError as error:
        error.line = line_of(text.content, *place)
        raise
    content = Content(instance._described("JSON with weights" if weights else "JSON", ""))
    return content.noting(Omission("key", "not in the format", others), format="json")


def write_json(instance: Instance) -> Iterator[str]:
    names = [json.dumps(name) for name in instance.names]
    yield f'{{"nodes": [{", ".join(names)}],\n "arcs": ['
    separator = "\n  "
    for u, row in zip(names, instance.out, strict=True):
        if row:
            yield separator + ", ".join(f"[{u}, {names[j]}]" for j in members(row))
            separator = ",\n  "
    yield "]"
    if instance.weighted:
        weights = dict(zip(instance.names, map(number_text, instance.weights), strict=True))
        yield f',\n "weights": {json.dumps(weights)}'
    yield "}\n"
