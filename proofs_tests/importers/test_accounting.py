"""Whatever is added to a file is named in the report, or stops the reading. Advice works."""

import json
import re
import shlex
from functools import partial
from pathlib import Path
from random import Random

import pytest

import tfvs
from proofs_tests import layouts
from proofs_tests.importers.test_published import CYCLES, DOUBTS, EXPECTED, FOLDER
from proofs_tests.support import parse
from tfvs import InputError
from tfvs_checker.__main__ import main
from tfvs_checker.trusted.account import summary

CELLS = {
    "dates": lambda r: f"2024-0{r.randint(1, 9)}-1{r.randint(0, 9)}",
    "text": lambda r: r.choice(["", "a quiet one", "moved indoors", "much rain", "late start"]),
    "flags": lambda r: r.choice(["yes", "no"]),
    "bits": lambda r: r.choice("01"),
    "signs": lambda r: r.choice(["1", "-1"]),
    "numbers": lambda r: str(r.randint(0, 300)),
    "shares": lambda r: f"{r.random():.2f}",
    "scores": lambda r: f"{r.randint(0, 2)}-{r.randint(0, 2)}",
    "verdicts": lambda r: r.choice(["win", "loss", "draw"]),
    "codes": lambda r: r.choice(["voitto", "tappio"]),
    "sides": lambda r: r.choice(["Quill", "Rook", ""]),
}


def column(text, cell):
    header, *rows = text.splitlines()
    return "\n".join([f"{header},zyx", *(f"{row},{cell()}" for row in rows)])


def after(pattern, addition):
    return lambda text, cell: re.sub(pattern, lambda m: m[0] + addition.format(cell()), text)


def key(text, cell):
    return json.dumps(json.loads(text) | {"zyx": cell()})


TABLES = "arena_battles draw_column home_away_scores score_in_one_cell winner_named golf margins"
ADDITIONS = [
    *((f"{name}.csv", column) for name in TABLES.split()),
    (b"source,target\nQuill,Rook\nRook,Sable\nSable,Quill\nRook,Quill\nTansy,Rook", column),
    (b'{"arcs": [[1, 2], [2, 1]], "about": "x"}', key),
    (CYCLES["openfootball"].encode(), key),
    (CYCLES["openfootball"].encode(), after(r'"team2": "\w"', ', "zyx": "{}"')),
    ("arena_battles.jsonl", after('"turn": 1', ', "zyx": "{}"')),
    ("node_link.json", key),
    ("node_link.json", after(r'"id": "\w+"', ', "zyx": "{}"')),
    ("node_link.json", after(r'"target": "\w+"', ', "zyx": "{}"')),
    ("league.dot", after(r"-> \w+", ' [zyx="{}"]')),
    *(("league.dot", after("{", f' {owner} [zyx="{{}}"];')) for owner in ("node", "edge", "graph")),
    ("league.dot", after("{", ' zyx="{}";')),
    *(
        ("league.gml", after(place, ' zyx "{}"'))
        for place in ("directed 1", r"id \d", r"target \d")
    ),
    *(("league.graphml", after(place, ' zyx="{}"')) for place in ("<node", "<edge", "<graph(?= )")),
    ("league.graphml", after('"directed">', '<data key="zyx">{}</data>')),
    ("league.graphml", after('"directed">', "<zyx>{}</zyx>")),
    ("league.graphml", after("</graph>", "<zyx>{}</zyx>")),
    ("league.net", after("ellipse", ' zyx "{}"')),
    ("league.net", after(r"\d 1\.0", ' zyx "{}"')),
    ("league.net", after(r"5 2 1\.0", "\n*zyx {}")),
    ("league.pgn", after(r'"Club"\]', '\n[zyx "{}"]')),
    ("league.dimacs", after("p sp 5 10", "\nzyx {}")),
    (CYCLES["PrefLib with gaps"].encode(), after("ALTERNATIVES: 3", "\n# zyx: {}")),
]


@pytest.mark.parametrize("number", range(len(ADDITIONS)))
def test_an_unknown_thing_is_named_or_refused(number):
    source, add = ADDITIONS[number]
    text = (source if isinstance(source, bytes) else (FOLDER / source).read_bytes()).decode()
    plain = parse(text, unmet="no-arc")
    for kind, seed in ((kind, seed) for kind in CELLS for seed in range(3)):
        changed = add(text, partial(CELLS[kind], Random(seed)))
        try:
            instance = parse(changed, unmet="no-arc")
        except InputError as error:
            assert "zyx" in str(error), changed
            assert kind not in ("dates", "text") or "zyx " in changed, changed
        else:
            assert instance == plain and "zyx" in instance.description, changed


def test_rows_read_and_rows_left_out_are_all_the_rows():
    for seed in range(100):
        rng = Random(seed)
        results = ["2-1", "0-1", "1-1", "3-0", "", "P-P", "[postponed]", "verlegt"]
        names = ["Ash", "Elm", "Fir", "Oak", "Yew", "?", "#N/A", ""]
        rows = [[*rng.choices(names, k=2), rng.choice(results), "x"] for _ in range(30)]
        rows += [["Ash", "Elm", "1-0", "x"], *[["home", "away", "score", "venue"]] * (seed % 2)]
        text = "home,away,score,venue\n" + "\n".join(map(",".join, rows))
        said = parse(text, unmet="tie", columns="a=home,b=away,score=score").reading.partition(
            "; in full"
        )[0]
        assert sum(map(int, re.findall(r"(\d+) (?:result|row)", said))) == len(rows), seed


def test_the_report_is_two_short_lines_and_the_json_has_it_whole(cli):
    for name, text in CYCLES.items():
        lines = summary(parse(text).description).splitlines()
        assert len(lines) <= 2 and max(map(len, lines)) <= 100, name
    assert "B365A" not in cli("solve g", g=CYCLES["football-data"]).err
    assert "B365A" in cli("info g").out and "B365A" in cli("solve g --json").json["reading"]


def offered(message):
    return [shlex.split(line) for line in message.splitlines()[1:] if line.startswith("  ")]


FILES = [(FOLDER / row["file"]).read_bytes() for row in EXPECTED]
FILES += [*map(str.encode, DOUBTS.values()), b"3 2 0\n2\n3\n\n"]


@pytest.mark.parametrize(
    "command", ["solve g", "solve g --method paper", "convert g --to lp", "info g"]
)
def test_every_command_that_a_refusal_offers_succeeds(cli, command):
    tried = 0
    for data in FILES:
        for tfvs_, first, *rest in offered(cli(command, g=data).err)[:6]:
            assert (tfvs_, cli(first, *rest).code) == ("tfvs", 0), (data, rest)
            tried += 1
    assert tried > 50


@pytest.mark.parametrize(
    "command",
    [
        "claims g",
        "explain g",
        "solve g --method cai-2001",
        "convert g --to gentourng",
        "draw g -o g.svg --view triangles",
    ],
)
def test_commands_with_needs_of_their_own_offer_only_what_meets_them(cli, command):
    files = [(FOLDER / name).read_bytes() for name in ("shootout.csv", "relations.net")]
    commands = 0
    for data in *files, b"winner,loser\nAsh,Elm\nElm,Oak\n":
        for _, first, *rest in offered(cli(command, g=data).err):
            assert cli(first, *rest).code == 0, rest
            commands += 1
    assert commands >= 2


def test_the_right_reading_is_offered_for_random_files(cli):
    refused = right = 0
    for file in map(layouts.case, range(150)):
        if commands := offered(cli("convert g --to json", g=file.data).err):
            results = [cli(*words[1:]) for words in commands]
            assert {result.code for result in results} == {0}
            refused += 1
            right += file.arcs in [{*map(tuple, result.json["arcs"])} for result in results]
    assert refused > 40 and right > 0.9 * refused


def test_advice_in_python_and_from_the_checker_alone(cli):
    Path("g").write_text("winner,loser\nAsh,Elm\nElm,Oak\n")
    with pytest.raises(InputError) as refusal:
        tfvs.solve("g")
    assert str(refusal.value).endswith("\n  unmet='no-arc', any_digraph=True\n  unmet='tie'")
    assert [tfvs.solve("g", **offer).weight for offer in refusal.value.offers] == [0, 1]
    cli("solve g --any-digraph --certificate c")
    assert [main(words[3:])[0] for words in offered(main(["g", "c"])[1])] == [0, 1]


@pytest.mark.parametrize(
    "options",
    [
        {"ties": "x"},
        {"sheet": "x"},
        {"columns": "a"},
        {"delimiter": "ab"},
        {"format": "pace", "skip": 1},
    ],
)
def test_an_error_in_python_names_keywords(options):
    with pytest.raises(InputError) as refusal:
        tfvs.solve(FOLDER / "golf.csv", **options)
    assert "--" not in str(refusal.value) and [*options][-1] in str(refusal.value)
