"""GraphML, through defusedxml, which refuses the entities that an XML bomb is made of."""

import io
from xml.etree.ElementTree import Element, ParseError

from tfvs_checker.formats.content import Content
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError, needing
from tfvs_importers.graphs.graph import AttributedGraph, as_drawn

_DEEPEST = 100
_KNOWN = {"graphml", "graph", "key", "default", "node", "edge"}
_KNOWN |= {"id", "source", "target", "directed", "edgedefault"}


def read(text: Text, options: Options) -> Content:
    with needing("formats", "reading GraphML"):
        from defusedxml import DefusedXmlException
        from defusedxml.ElementTree import iterparse

    reader, depth = _Reader(len(text.content)), 0
    try:
        for event, element in iterparse(io.StringIO(text.content.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > _DEEPEST:
                raise InputError(f"the XML is nested deeper than the limit of {_DEEPEST}")
            if event == "start":
                reader.start(element)
            else:
                reader.end(element, depth)
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise InputError(f"invalid or truncated XML: {cause}", line=error.position[0]) from None
    except DefusedXmlException:
        raise InputError("the XML declares entities, which can expand without limit") from None
    return reader.graph.read("graphml", options)


def _tag(element: Element) -> str:
    """An element's tag without its namespace."""
    return element.tag.rpartition("}")[2]


class _Reader:
    def __init__(self, size: int) -> None:
        self.graph = AttributedGraph("GraphML graph", size=size)
        self.names: dict[str, str] = {}  # of the attributes, by the id of their <key>
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.root: Element | None = None
        self.directed = False

    def start(self, element: Element) -> None:
        if (tag := _tag(element)) == "hyperedge":
            raise InputError("the GraphML graph has a hyperedge, which is no arc")
        if tag == "graph":
            if self.root is not None:
                raise InputError("it holds several graphs or nested ones, and one is needed")
            self.graph.others |= {k: v for k, v in element.items() if k not in _KNOWN}
            self.root, self.directed = element, element.get("edgedefault") == "directed"

    def end(self, element: Element, depth: int) -> None:
        """Take in an element that is complete. `depth` counts those around it."""
        tag = _tag(element)
        if depth < 3 and tag not in _KNOWN:  # so it speaks of the file or of the whole graph
            self.graph.others[self._name(element)] = None
        if tag == "key":
            self._declare(element)
        elif tag in ("node", "edge"):
            self._add(tag, element)

    def _declare(self, key: Element) -> None:
        """A <key> names an attribute, and may give its default. yEd's drawing holds the label."""
        is_drawing = key.get("yfiles.type") == "nodegraphics"
        name = key.get("attr.name", "label" if is_drawing else "") or key.get("id", "")
        self.names[key.get("id", "")] = name
        for default in (child for child in key if _tag(child) == "default"):
            for kind, defaults in self.defaults.items():
                if key.get("for", "all") in (kind, "all"):
                    defaults[name] = _text(default)

    def _add(self, tag: str, element: Element) -> None:
        """Add a node or an edge. Its children and unknown XML attributes override the defaults."""
        if attributes := self.defaults[tag]:
            self.graph.imply(len(attributes))
        if len(element) or not _KNOWN.issuperset(element.attrib):
            attributes = attributes | {self._name(child): _text(child) for child in element}
            attributes |= {f"@{k}": v for k, v in element.items() if k not in _KNOWN}
        if tag == "node":
            self.graph.add_node(_needed(element, "id"), attributes)
        elif element.get("directed", str(self.directed).lower()) in ("true", "1"):
            arrows = element.find(".//{*}Arrows") if len(element) else None
            way = "" if arrows is None else as_drawn(arrows.get("source"), arrows.get("target"))
            u, v = _needed(element, "source"), _needed(element, "target")
            self.graph.add_edge(u, v, attributes, drawn=way)
        else:
            raise self.graph.undirected("its edges have no direction")
        if self.root is not None:
            self.root.clear()  # so that the tree stays small

    def _name(self, element: Element) -> str:
        """What a report calls an element: <data> by its attribute, and any other by its tag."""
        key = element.get("key", "")
        return self.names.get(key, key) if _tag(element) == "data" else f"<{_tag(element)}>"


def _text(element: Element) -> str:
    return "".join(element.itertext()).strip()


def _needed(element: Element, name: str) -> str:
    if (value := element.get(name)) is None:
        raise InputError(f"a GraphML {_tag(element)} has no {name}")
    return value
