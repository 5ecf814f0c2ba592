"""The one rule for a column that has no role: it cannot be a result, or it is asked about.

The list is read with each role that the column could have. If the instance stays the same there is
nothing to ask. Otherwise the reading stops at the first cell that matters, and offers both ways.

A row's `lead` is positive if its first side won, and 0 for a draw. The `basis` is what the header
makes of a row: an arc, a winner and a loser, or two sides with a result.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, repeat

from tfvs_checker.formats.content import Content
from tfvs_checker.trusted.errors import Ambiguous, InputError
from tfvs_importers.cells import has, how_it_went, is_qualified, is_unplayed, says, sign
from tfvs_importers.columns import stay_with
from tfvs_importers.headings import Pair, pairs, words
from tfvs_importers.lists.games import Games
from tfvs_importers.lists.roles import marks_draws, score_pairs
from tfvs_importers.lists.tally import tally
from tfvs_importers.table import Layout
from tfvs_importers.vocabulary import CELLS, FLAGS, KINDS_UNDER, ROLES_IF_NAMED, ROLES_OF_KIND

ARC, WINNER, RESULT = "arc", "winner", "result"  # what the header understands a row to be
_TWO_NUMBERS = re.compile(r"(\d{1,9})(?:\.0)?-(\d{1,9})(?:\.0)?")  # as 2-1 or 2.0-1.0
_RARE = 10  # one game in so many may go against its score, as when the leader retires
_LATE = {"overtime", "shoot-out", "ruling"}  # headings for what settles a game after its score
Question = tuple[InputError, Layout]  # and the layout that takes the cell for a result


def ask(games: Games, content: Content, others: Iterable[Layout]) -> None:
    """Raise the first question that a list leaves open, with the answers to all of them."""
    questions = [found for one in others for found in _difference(games, content, one)]
    if not games.declared:
        questions += _remarks(games)
    if not questions:
        return
    offered = list(dict.fromkeys(layout for _, layout in questions))
    # Extra time and a shoot-out may both count.
    if late := [j for layout in offered for role, j in layout.roles if role == "decider"]:
        offered.insert(0, games.layout.adding("decider", *late))
    error, _ = questions[0]
    offers = [one.offer for one in (*offered, games.layout)]
    raise Ambiguous(error.cause, line=error.line, offers=offers)


def other_readings(games: Games, sides: Pair, content: Content) -> Iterator[Layout]:
    """A layout for each role that a further column, or a pair of them, could have."""
    basis = WINNER if sides.sides == "winner" else ARC
    if "a" in games.roles:
        basis = RESULT
    layout, columns = games.layout, games.columns
    # An "early" heading tells of half-time or the toss, which decide no game.
    free = [j for j, meant in enumerate(layout.meanings) if "early" not in meant]
    free = [j for j in free if j not in games.roles.values() and any(columns[j])]
    # Two columns may belong together, by their headings or by standing side by side.
    twins = [pair for pair in pairs(layout.headings) if {*pair[:2]} <= {*free}]
    if basis == RESULT:  # then a pair could only be a deciding score, so others are tried singly
        twins = [pair for pair in twins if columns[pair.first].is_numeric]
    single = [j for j in free if not any(j in pair[:2] for pair in twins)]
    # Beside a result, two neighbours are taken to stand in the same order as the two sides.
    order = 1 if basis != RESULT or sides.first < sides.second else -1
    neighbours = pairwise(single[::order])
    twins += [Pair(i, j, sides="", topic=None, shared=frozenset()) for i, j in neighbours]
    named = list(score_pairs(sides, layout, columns))
    yield from _tallies(games)
    for pair in twins:
        if role := _role_of_pair(games, sides, pair, basis, named=pair in named):
            yield with_role(games, role, *pair[:2])
    for j in single:
        for role in dict.fromkeys(_roles_of_column(games, j, basis, content)):
            if role not in games.roles:
                yield with_role(games, role, j)


def with_role(games: Games, role: str, *columns: int) -> Layout:
    """The layout of the games if some unused columns had a role.

    Beside those of --columns, there are two roles for a pair of columns: "scores", where the
    higher one wins, and "level", where they only show the draws.
    """
    layout = games.layout
    a, b = layout.sides
    # A result replaces all that the rows were taken to say.
    if role in ("outcome", "score", "margin", "rate"):
        return layout.given(a=a, b=b).adding(role, *columns)
    if role == "scores":
        return layout.given(a=a, b=b, score_a=columns[0], score_b=columns[1])
    # Any other role adds to it. Arcs allow none, so they become wins.
    if "a" not in games.roles:
        layout = layout.given(winner=a, loser=b, **dict(layout.roles[2:]))
    if role == "level":  # a declared winner stands, whoever has more, unless the score is level
        return layout.adding("score_a", columns[0]).adding("score_b", columns[1])
    return layout.adding(role, *columns)


def _roles_of_column(games: Games, j: int, basis: str, content: Content) -> Iterator[str]:
    """The roles that a column could have: by its heading and its remarks, then by its kind."""
    column, meant = games.columns[j], games.layout.meanings[j]
    measured = [role for role in ("margin", "rate") if role in meant and basis != RESULT]
    if basis == WINNER and "margin" in measured and max(column.numbers, default=0) < 0:
        return  # the lower score wins
    remarks = ""
    if basis == WINNER and not column.is_numeric:
        remarks = "\n".join(cell for cell in column.distinct if cell not in games.labels)
    on_draws = "\n".join({column[i] for i in games.level})
    off = meant & {"status", "called off"} or says(on_draws, "called_off")
    if (off or says(remarks, "no_game")) and "from" not in games.roles:
        yield "status"
    if "amount" in meant and min(column.numbers, default=-1) >= 0:
        yield "count"
    draws = marks_draws(games.layout.headings[j], column)
    if draws or says(remarks, "drawn"):
        yield "draw"
    if measured and column.is_numeric:
        yield from measured

    # Now by its kind. A heading such as "result" allows more roles, and a known one fewer.
    named = basis != RESULT and "outcome" in meant and "any text" not in meant
    known = None if named else next((one for one in KINDS_UNDER if one in meant), None)
    if draws or not column.sample or (basis == RESULT and known == "aside"):
        return
    kind = games.kind(j)
    if basis == WINNER and kind == "signs" and known in ("aside", "setting"):
        return  # a sign turns an arc, but under such a heading no declared winner
    if named and kind in ROLES_IF_NAMED:
        yield from ROLES_IF_NAMED[kind].get(basis, "").split()
    elif known == "shoot-out" and basis == RESULT:
        if _may_decide(games, j):
            yield "decider"
    elif kind in ROLES_OF_KIND and (known is None or kind in KINDS_UNDER[known].split()):
        for role in ROLES_OF_KIND[kind].get(basis, "").split():
            if _is_plausible(role, games, j, basis, content):
                yield role


def _is_plausible(role: str, games: Games, j: int, basis: str, content: Content) -> bool:
    """Whether the cells of column j bear out a role that their kind allows."""
    if role == "outcome" and basis == WINNER:  # without a loss, it only marks draws
        return -1 in map(how_it_went, games.columns[j].distinct)
    if role == "count":
        return _may_count(games, content, j)
    return role != "decider" or _may_decide(games, j)


def _role_of_pair(games: Games, sides: Pair, pair: Pair, basis: str, named: bool) -> str | None:
    """The role that two columns could have together. If `named`, their headings say scores."""
    one, other = games.columns[pair.first], games.columns[pair.second]
    meant = games.layout.meanings[pair.first] | games.layout.meanings[pair.second]
    aside = pair.topic == "id" or ("aside" in meant and not meant & _LATE)
    if not named and (aside or not (one.is_numeric and other.is_numeric)):
        return None
    if basis == RESULT:
        return "decider" if _may_decide(games, *pair[:2]) else None
    # Headings such as winner_age and loser_age describe each side, and are no scores.
    if basis == ARC and (named or (pair.shared and pair.sides != sides.sides)):
        return "scores"
    if named and pair.topic != "goals":
        return "scores"
    found = filter(None, map(_TWO_NUMBERS.fullmatch, map("-".join, zip(one, other, strict=True))))
    scores = [(int(score[1]), int(score[2])) for score in found]
    if pair.topic == "goals":
        # A winner nearly always has the higher score, or the lower. With ranking points, either.
        leads = Counter(sign(a - b) for a, b in scores)
        mixed = _RARE * min(leads[1], leads[-1]) > leads[1] + leads[-1]
        return None if mixed or stay_with(games.first + games.second, one + other) else "level"
    leads = Counter(sign(a - b) for a, b in scores if max(a, b) < 1000)
    return "level" if not leads[-1] and leads[1] >= leads[0] > 0 else None


def _is_silent(cell: str) -> bool:
    """Whether a cell says nothing of its game: it is blank, unplayed, or a flag that is off."""
    return is_unplayed(cell) or FLAGS.get(cell.lower()) == 0


def _may_count(games: Games, content: Content, j: int) -> bool:
    """Whether whole numbers could break ties, and each ordered pair has one row, as in a tally."""
    wins, meetings = (sum(row.bit_count() for row in rows) for rows in content.as_results())
    if 2 * wins >= meetings - len(content.digraph.loops):
        return False
    rows = {*games.ends()}
    return len(rows) == len(games.lines) and all(map(str.isdecimal, games.columns[j].distinct))


def _may_decide(games: Games, *unit: int) -> bool:
    """Whether a column, or two as a `unit`, may settle level games.

    It may if it speaks on some of those, and is silent on the others or repeats their result.
    """
    columns, leads = games.columns, games.leads or ()
    late = all(games.layout.meanings[j] & _LATE for j in unit)
    decided = [row for row, lead in enumerate(leads) if lead]
    own = [j for role, j in games.layout.roles if role.startswith("score")]

    def digits(some: Sequence[int], row: int) -> list[str]:
        """The first two numbers that a row has in some columns."""
        return re.findall(r"(\d+)(?:\.0\b)?", " ".join(columns[j][row] for j in some))[:2]

    def is_quiet(row: int) -> bool:
        """Whether the unit adds nothing to a row: it is silent, or repeats winner or score."""
        said, lead = [columns[j][row] for j in unit], sign(leads[row] or 0)
        if all(map(_is_silent, said)):
            return True
        winner = games.first[row] if lead > 0 else games.second[row]
        score = digits(own, row)
        return bool(lead and said == [winner]) or bool(score and digits(unit, row) == score)

    if len(unit) == 1 and games.kind(unit[0]) == "sides":  # a ruling names one, in a few rows
        sparse = 2 * sum(map(bool, columns[unit[0]])) <= len(leads)
        return late or sparse or all(map(is_quiet, decided))
    undecided = [row for row, lead in enumerate(leads) if not lead] if late else games.level
    if all(map(is_quiet, undecided)):
        return False
    if all(map(is_quiet, decided)):
        return True
    # A shoot-out may also follow a game that was not level, as it does a second leg.
    spoken = [row for row in range(len(leads)) if not is_quiet(row)]
    shoot_outs = all(_is_shoot_out(digits(unit, row)) for row in spoken)
    return (late or shoot_outs) and any(map(is_quiet, decided))


def _is_shoot_out(numbers: list[str]) -> bool:
    """One side scores twice or more, and is never more than three ahead."""
    kicks = [int(number[:9]) for number in numbers]
    return len(kicks) == 2 and max(kicks) >= 2 and 1 <= max(kicks) - min(kicks) <= 3


def _tallies(games: Games) -> Iterator[Layout]:
    """Layouts in which a number of wins stands against one of losses, or of games played."""
    layout = games.layout
    a, b = layout.sides
    j = games.roles.get("score_a", games.roles.get("count"))
    if j is None or j == a:
        return
    said = words(layout.headings[j])
    is_score = said & {"sets", "score", "points", "goals"}
    if is_score or not said & {"wins", "won", "w", "win"}:
        return
    if (k := games.roles.get("score_b")) is not None:
        if max(games.columns[j].numbers | games.columns[k].numbers, default=0) > 1:
            yield layout.given(a=a, b=b, wins=j, losses=k)
    elif "winner" in games.roles:
        for k, meant in enumerate(layout.meanings):
            played = games.columns[k].numbers if k != j and "amount" in meant else ()
            if played and all(number.denominator == 1 for number in played):
                yield layout.given(a=a, b=b, wins=j, games=k)


def _difference(games: Games, content: Content, layout: Layout) -> Iterator[Question]:
    """The first cell that another layout reads otherwise, unless the instance stays the same."""
    other, counts = games.under(layout), games.counts or repeat(1)
    try:
        theirs = zip(other.leads or repeat(1), other.counts or counts, strict=False)
    except InputError as error:
        error.cause += ". That column may still change who beat whom"
        yield error, layout if "outcome" in other.roles else games.layout  # with --outcomes
        return
    exact = "wins" in other.roles or "status" in other.roles  # then more than the sign matters
    knows_draws = 0 in (other.leads or ())
    rows = zip(range(len(games.lines)), games.leads or repeat(1), counts, theirs, strict=False)
    for row, lead, count, (rival, times) in rows:
        if exact or lead is None:
            same = lead == rival
        elif rival is None:  # silence agrees, unless the column has its own way to write a draw
            same = bool(lead) or not knows_draws
        else:
            same = sign(lead) == sign(rival) and count == times
        if not same:
            with suppress(InputError):
                if content.agrees(tally(other)):
                    return
            j = next(j for role, j in layout.roles[2:] if (role, j) not in games.layout.roles)
            yield games.doubt(j, row, "it may change who beat whom"), layout
            return


def _remarks(games: Games) -> Iterator[Question]:
    """Questions on words that may turn an edge or give a game to someone. Other text is none."""
    layout, telling = games.layout, ("overruled", "ruling", "decider", "victory")
    for j, column in enumerate(games.columns):
        said, rows = words(layout.headings[j]), list[int]()
        free = j not in games.roles.values() and "from" not in games.roles and "toss" not in said
        turned = CELLS["not_forward"] if "direction" in layout.meanings[j] else {"undirected"}
        if "from" in games.roles and (said == {"type"} or "direction" in layout.meanings[j]):
            for cell in (cell for cell in column.distinct if cell.lower() in turned):
                why = "the edge may have no direction, or another"
                yield games.doubt(j, column.index(cell), why), layout
        if j == games.roles.get("score"):
            rows = [column.index(cell) for cell in column.distinct if is_qualified(cell)]
        elif free and "shoot-out" in layout.meanings[j] and not all(column):  # or it counts fouls
            rows = [i for i in games.level if not _is_silent(column[i])]
        elif free and not column.is_numeric and says("\n".join(column.distinct), *telling):
            remarks = {cell for cell in column.distinct if says(cell, *telling)}
            rows = [i for i, x in enumerate(column) if x in remarks and _overrules(games, i, x)]
        if rows:
            row, decided = rows[0], layout.adding("decider", j)
            useful = games.under(decided).leads != (games.leads or [1] * len(column))
            yield games.doubt(j, row, "it may name another winner"), decided if useful else layout


def _overrules(games: Games, row: int, remark: str) -> bool:
    """Whether a remark may change a row's winner. A score gives way sooner than a declared one."""
    if (lead := games.leads[row] if games.leads else 1) is None:
        return False
    ends = games.first[row].lower(), games.second[row].lower()
    winner, loser = map(re.escape, ends if sign(lead) > 0 else ends[::-1])
    if not lead:
        names_a_side = has(remark, winner, loser, "home|away")
        return names_a_side or says(remark, "decider", "ruling", "overruled")
    if says(remark, "overruled") or has(remark, f"awarded to {loser}"):
        return True
    if has(remark, f"awarded to {winner}", f"{winner} (?:won|wins?)"):
        return False
    # A ruling that names nobody is the one that gave the score.
    names = map(re.escape, re.findall(r"\w{3,}", " ".join(ends)))
    pointed = has(remark, winner, loser, *names) or says(remark, "pointing")
    loser_won = has(remark, loser) and says(remark, "victory")
    turned = loser_won or (pointed and says(remark, "ruling"))
    return turned and bool({"score", "score_a", "margin"} & {*games.roles})
