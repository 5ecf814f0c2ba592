"""Deep sweeps: every tournament of one size from nauty's gentourng, split and resumable.

gentourng's argument res/mod deals the tournaments into `mod` *classes*, and prints class `res`.
"""

import json
import shutil
import subprocess
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from time import sleep

from tfvs_checker.claims import runs
from tfvs_checker.claims.entry import Outcome
from tfvs_checker.claims.implementation import Call, Implementation
from tfvs_checker.claims.subject import Subject
from tfvs_checker.claims.workers import Submit, Task
from tfvs_checker.formats.files import located, read_text, write_text
from tfvs_checker.formats.nauty import parse_triangle
from tfvs_checker.trusted.errors import InputError

# The number of tournaments up to isomorphism (OEIS A000568), which shows a sweep complete.
TOURNAMENTS = {3: 2, 4: 4, 5: 12, 6: 56, 7: 456, 8: 6880, 9: 191536, 10: 9733056, 11: 903753248}
_MEMBERS = {3: 1, 5: 3, 7: 121, 9: 88382}  # of those on n nodes, the members of 𝒯n
_FREE = {3: 2, 4: 4, 5: 12, 6: 56, 7: 335, 8: 2267, 9: 15432}  # and the 𝒯7-free ones
_IN_FLIGHT = 1000  # tasks at most that are submitted and not yet collected
_LARGEST_CLIQUE = {1: 1, 2: 3, 3: 6}  # of H(T) for a 𝒯(2k+1)-free T, by k
_POLL_SECONDS = 0.1
_SMALLEST_SPLIT = 6  # below it, gentourng ignores res/mod and prints everything in every class

TESTS: dict[str, Callable[[Subject], bool]] = {
    "membership in 𝒯(2k+1)": Subject.membership,
    "Proposition 6": Subject.proposition6,
    "Theorem 3": lambda s: s.theorem3(lambda k: _LARGEST_CLIQUE[k]),
    "Theorem 4": lambda s: s.theorem4(s.weights),
    "Corollary 5": lambda s: not s.is_free(3) or s.corollary5(3),
    "Theorem 1": lambda s: runs.holds(s, Call(s.weights, 3)),
    "Proposition 10": lambda s: runs.holds(s, Call(s.unit, 3, modified=True)),
}


def gentourng() -> str:
    if not (command := shutil.which("nauty-gentourng") or shutil.which("gentourng")):
        raise InputError("a sweep needs nauty's gentourng (the Debian package is nauty)")
    return command


def sweep_class(code: Implementation, n: int, residue: int, classes: int) -> dict[str, int]:
    """Counts for one res/mod class. A failure is counted under the test and its first witness."""
    counts: Counter[str] = Counter()
    witnesses: dict[str, str] = {}
    words = [gentourng(), "-q", str(n), f"{residue}/{classes}"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        for line in map(str.strip, process.stdout or ()):
            subject = Subject(code, parse_triangle(line))
            counts["tournaments"] += 1
            counts["members"] += 1 if n % 2 == 1 and not subject.is_free(n // 2) else 0
            counts["free"] += 1 if subject.is_free(3) else 0
            for name, test in TESTS.items():
                try:
                    passed = test(subject)
                except Exception:  # a broken implementation may raise anything
                    passed = False
                if not passed:
                    counts[f"{name}: {witnesses.setdefault(name, line)}"] += 1
    if process.returncode:
        raise InputError(f"gentourng failed with code {process.returncode}")
    return dict(counts)


def sweep(
    code: Implementation,
    fingerprint: str,
    n: int,
    classes: int,
    state: str | None,
    submit: Submit,
    watch: Callable[[str], object],
) -> list[Outcome]:
    """Run `TESTS` on every tournament on n nodes, with one task for each class.

    `state` is a file of the finished classes. It serves only code with the same fingerprint.
    After an error, tasks may be left running. Whoever supplied `submit` ends them.
    """
    classes = classes if n >= _SMALLEST_SPLIT else 1
    key = f"tfvs sweep of {n} nodes in {classes} classes, code {fingerprint}"
    done = _load(state, key) if state and Path(state).exists() else {}
    waiting = (residue for residue in range(classes) if str(residue) not in done)
    running: dict[int, Task] = {}
    while True:
        for residue in islice(waiting, _IN_FLIGHT - len(running)):
            running[residue] = submit(partial(sweep_class, code, n, residue, classes))
        if not running:
            break
        sleep(_POLL_SECONDS)
        finished = [residue for residue, task in running.items() if task.done()]
        done |= {str(residue): running.pop(residue).result() for residue in finished}
        if state and finished:
            write_text(state, [json.dumps({key: done}, sort_keys=True)])
        watch(f"{len(done):,} of {classes:,} classes swept")
    return _outcomes(n, sum(map(Counter, done.values()), Counter[str]()))


def _load(state: str, key: str) -> dict[str, dict[str, int]]:
    """The counts of each finished class, if the file was written under this key."""
    with located(state):
        try:
            saved = json.loads(read_text(state).content)[key]
            return {r: {name: int(c) for name, c in row.items()} for r, row in saved.items()}
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise InputError("it is not the state of this sweep and this code") from None


def _outcomes(n: int, counts: Counter[str]) -> list[Outcome]:
    """One outcome for the counts, and one for each test. Wrong counts fail them all."""
    total, members, free = counts["tournaments"], counts["members"], counts["free"]
    scope = f"All {total:,} tournaments on {n} nodes."
    expected = TOURNAMENTS[n], _MEMBERS.get(n, members), _FREE.get(n, free)
    wrong = None if (total, members, free) == expected else f"the counts should be {expected}"
    found = f"{free:,} are 𝒯7-free."
    if n % 2 == 1:
        found = f"{members:,} are in 𝒯{n}, and {found}"
    outcomes = [Outcome("counts", not wrong, "exhaustive", scope, found, "𝒯(2k+1)", wrong)]
    for name in TESTS:
        failed = min((key for key in counts if key.startswith(f"{name}: ")), default=wrong)
        statement = "The reference agrees with brute force, at k = 3 and with one weighting each."
        outcomes.append(Outcome(name, not failed, "exhaustive", scope, statement, name, failed))
    return outcomes
