"""From who beat whom more often to the majority tournament."""

from collections.abc import Sequence
from itertools import islice

from tfvs_checker.errors import InputError
from tfvs_checker.exact import excerpt
from tfvs_checker.formats.options import Options
from tfvs_checker.formats.rows import transposed, unweighted
from tfvs_checker.instance import Instance, members


def require_all_met(names: Sequence[str], met: Sequence[int], options: Options) -> int:
    """The number of pairs that never met. They are an error unless the user chose their fate."""
    everyone = (1 << len(names)) - 1
    unmet = [(everyone & ~row) >> (i + 1) << (i + 1) for i, row in enumerate(met)]
    count = sum(row.bit_count() for row in unmet)
    if count and options.unmet is None:
        pairs = ((names[i], names[j]) for i, row in enumerate(unmet) for j in members(row))
        named = "; ".join(f"{excerpt(u)} and {excerpt(v)}" for u, v in islice(pairs, 10))
        raise InputError(
            f"{count} pair{'s' * (count > 1)} never met: {named}{'; ...' * (count > 10)}. "
            "Choose --unmet tie or --unmet no-arc"
        )
    return count


def majority(
    names: Sequence[str], beats: Sequence[int], met: Sequence[int], options: Options, *notes: str
) -> Instance:
    """`beats[i]` holds those that i beat more often than it lost to, `met[i]` those it played."""
    unmet = require_all_met(names, met, options)
    everyone = (1 << len(names)) - 1
    rule = options.ties or "two-cycle"
    out, ties = [], 0
    for i, (wins, losses) in enumerate(zip(beats, transposed(beats), strict=True)):
        tied = (everyone if options.unmet == "tie" else met[i]) & ~(wins | losses | 1 << i)
        ties += tied.bit_count()
        out.append(wins | {"two-cycle": tied, "no-arc": 0, "first": tied >> i << i}[rule])
    return unweighted(
        names,
        out,
        f"majority tournament of {notes[0]}",
        *notes[1:],
        f"{ties // 2} tied pair(s) as {rule}" if ties else "",
        f"{unmet} pair(s) that never met as {options.unmet}" if unmet else "",
    )
