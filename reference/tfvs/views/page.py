"""Pages that stand alone: an explanation, and a run that stops at its fault."""

import os
import struct
import zlib
from base64 import b64encode
from collections.abc import Sequence
from functools import cache
from math import ceil

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from numpy.typing import NDArray

from tfvs.answers.loops import without_loops
from tfvs.engine.bits import submatrix, transpose
from tfvs.engine.completion import Arcs
from tfvs.solving import PAPER_METHODS
from tfvs.views import layout, wording
from tfvs.views.evidence import Attachments, evidence_for
from tfvs.views.standings import Standings, results_of
from tfvs.views.steps import Slide, fault_step, steps_of
from tfvs_checker.conformance.results import Failure
from tfvs_checker.formats.dialect import PLAIN
from tfvs_checker.formats.files import File, Text, write_text, writing
from tfvs_checker.formats.options import Options
from tfvs_checker.reading import parse_bytes
from tfvs_checker.referee import lines
from tfvs_checker.referee.reading import run_in, run_of
from tfvs_checker.referee.rules import Rules
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.account import account_of
from tfvs_checker.trusted.instance import Instance, show
from tfvs_checker.trusted.report import Fault

_LABELLED = 24  # the most entrants whose matrix is a table with names, and not an image
_PIXELS = 320  # the image's most, so that even a phone shows every upset
# By the shades of `layout`, in the colours of page.css: paper, win, upset and ink.
_PALETTES = {"light": "ffffff cfe3f1 a63c00 1c1f23", "dark": "15181c 21384a c9733d e6e8eb"}
_NOTEBOOK_ROWS = 30
_LONG_NAME = 14  # characters, beyond which a name may not fit its column on a phone
# How far each line of the two algorithms is indented.
_DEPTHS = {
    2: {5: 1, 6: 1, 9: 1, 10: 1, 11: 2, 13: 1, 14: 2, 15: 2},
    1: {2: 1, 3: 1, 4: 2, 9: 1, 10: 2, 11: 2, 12: 2, 13: 3, 14: 3, 15: 3, 16: 4, 17: 4}
    | dict.fromkeys((25, 26, 27), 1),
}


@cache
def _templates() -> Environment:
    loader = PackageLoader("tfvs.views")
    return Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def save_page(standings: Standings, path: File, title: str = "Results") -> list[str]:
    """Write the page, and return the paths of any files that had to go beside it."""
    evidence = evidence_for(standings._instance, standings.certificate)
    beside = []
    for each in evidence.beside:
        beside.append(os.path.join(os.path.dirname(path), each.name))
        with writing(beside[-1]) as stream:
            stream.write(each.content)
    write_text(path, [_explanation_page(standings, title, evidence)])
    return beside


def _explanation_page(standings: Standings, title: str, evidence: Attachments) -> str:
    instance, steps, algorithm = standings._instance, None, None
    if standings.method in PAPER_METHODS:
        algorithm = Algorithm(standings.method, standings._k)
        rest = without_loops(instance)
        if run := run_of(standings.trace or {}, rest, PLAIN):
            steps = _run(algorithm, steps_of(Rules(rest, algorithm), run))
    return (
        _templates()
        .get_template("explanation.html")
        .render(
            _tables(standings),
            title=title,
            matrix=_matrix(standings),
            sets=[[*map(show, nodes)] for nodes in standings.optimal_sets or ()],
            list_title=wording.list_title(standings),
            run=steps,
            reading=account_of(instance.description).brief,
            options=instance.options,
            evidence=evidence,
        )
    )


def notebook_tables(standings: Standings) -> str:
    template = _templates().get_template("notebook.html")
    return template.render(_tables(standings), most=_NOTEBOOK_ROWS)


def failure_page(failure: Failure, fault: Fault, algorithm: Algorithm, command: str) -> str:
    """The solver's run up to its fault. Nodes alone have no steps, so a right run is shown."""
    (instance,) = parse_bytes(failure.instance.encode(), Options(format="pace"))
    rules = Rules(instance, algorithm)
    if run := run_in(Text(failure.answer), instance, failure.dialect):
        steps = steps_of(rules, run, fault)
    else:
        right = failure.right_run and run_of(failure.right_run, instance, failure.dialect)
        steps = [*(steps_of(rules, right) if right else ()), fault_step(fault)]
    return (
        _templates()
        .get_template("failure.html")
        .render(
            title=f"Not {algorithm}",
            failure=failure,
            own=run is not None,
            run=_run(algorithm, steps),
            matrix=_table_of(instance, range(len(instance.nodes)), ()),
            commands=[command],
        )
    )


def _tables(standings: Standings) -> dict[str, object]:
    """What the page and the notebook both show, as a template's variables."""
    ranked, removed = wording.lines(standings)
    return {
        "sentence": wording.sentence(standings),
        "notes": [*wording.notes(standings)],
        "ranked": ranked,
        "removed": removed,
        "weighted": standings._instance.weighted,
        "long": any(len(row.name) > _LONG_NAME for row in ranked + removed),
    }


def _run(algorithm: Algorithm, steps: Sequence[Slide]) -> dict[str, object]:
    """The steps for a template, with each algorithm's lines: number, indentation and text."""
    code = {
        number: [
            (line, _DEPTHS[number].get(line, 0), lines.demand(algorithm, number, line))
            for line in demands
        ]
        for number, demands in lines.DEMANDS.items()
    }
    return {"name": str(algorithm), "steps": steps, "code": code}


def _matrix(standings: Standings) -> dict[str, object]:
    """The matrix in ranking order, for a template: a table if it is small, or else an image."""
    instance = standings._instance
    kept, removed = instance.positions(standings.ranking), instance.positions(standings.nodes)
    order = layout.interleaved(Arcs(instance.out), kept, removed)
    matrix = _table_of(instance, order, removed) | {"results": _packed_results(instance, order)}
    if len(order) > _LABELLED:
        image = layout.shades(instance, order, removed, _PIXELS)
        step = ceil(len(order) / _PIXELS)
        images = {scheme: _png(image, colours) for scheme, colours in _PALETTES.items()}
        matrix |= {"image": images, "step": step, "span": step * len(image)}
    return matrix


def _packed_results(instance: Instance, order: Sequence[int]) -> str:
    """For the script: a bit for each pair in this order, set if the row beat or tied the column.

    In the order of a ranking, the rows are so alike that they compress to almost nothing.
    """
    wins, ties = results_of(instance, transpose(instance.out))
    rows = submatrix([won | tied for won, tied in zip(wins, ties, strict=True)], order)
    packer, width = zlib.compressobj(), ceil(len(order) / 8)
    pieces = [packer.compress(row.to_bytes(width, "little")) for row in rows]
    return b64encode(b"".join([*pieces, packer.flush()])).decode()


def _table_of(
    instance: Instance, order: Sequence[int], removed: Sequence[int]
) -> dict[str, object]:
    """The matrix for a template, with rows only if it is small: name, whether removed, cells."""

    def cell(i: int, j: int) -> str:
        u, v = order[i], order[j]
        if not instance.out[u] >> v & 1:
            return ""
        if instance.out[v] >> u & 1:
            return "tie"
        return "win" if i < j else "upset"

    shown = range(len(order) if len(order) <= _LABELLED else 0)
    rows = [
        (show(instance.nodes[order[i]]), order[i] in removed, [cell(i, j) for j in shown])
        for i in shown
    ]
    return {"order": " ".join(map(str, order)), "rows": rows, "image": None, "results": ""}


def _png(image: NDArray[np.uint8], palette: str) -> str:
    """A square image of indices into the palette, in base 64."""
    scanlines = np.pad(image, ((0, 0), (1, 0))).tobytes()  # each starts with the filter 0
    chunks = (
        # The size, 8 bits a pixel, the colour type for a palette, and three defaults.
        b"IHDR" + struct.pack(">IIBBBBB", len(image), len(image), 8, 3, 0, 0, 0),
        b"PLTE" + bytes.fromhex(palette),
        b"IDAT" + zlib.compress(scanlines),
        b"IEND",
    )
    # Each chunk stands between the length of its data and its checksum.
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b64encode(b"\x89PNG\r\n\x1a\n" + b"".join(framed)).decode()
