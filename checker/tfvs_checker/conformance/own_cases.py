"""The user's own instances, as cases."""

from collections.abc import Callable, Iterator, Mapping
from os import fspath
from pathlib import Path

from tfvs_checker.conformance.convention import Convention
from tfvs_checker.conformance.families import instance_of
from tfvs_checker.conformance.settings import Settings
from tfvs_checker.enumeration import is_quasi_transitive
from tfvs_checker.formats.convert import MODELS
from tfvs_checker.formats.files import File, located
from tfvs_checker.formats.options import Options
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance


def own_cases(
    folder: File,
    read: Callable[[Path, Options], Iterator[Instance]],
    options: Options,
    convention: Convention,
    settings: Settings,
    stop: Callable[[], bool],
) -> dict[Instance, str]:
    """Each instance in a folder's files, with its nodes numbered from 1, and its file's name."""

    def cases(reading: Options) -> dict[Instance, str]:
        found: dict[Instance, str] = {}
        for file in files:
            with located(file):
                for instance in read(file, reading):
                    if stop():
                        return found
                    found.setdefault(_case(instance, convention, settings), str(file))
        if not found:
            raise InputError("the folder holds no files of instances", fspath(folder))
        return found

    def suits_all(offer: Mapping[str, object]) -> bool:
        """Whether options that an error suggests for one file would read the whole folder."""
        try:
            cases(options.updated(offer))
        except InputError:
            return False
        return True

    with located(folder):
        files = list(_files(Path(folder)))
    try:
        return cases(options)
    except InputError as error:
        offered = error.offers
        error.offers = [*filter(suits_all, offered)]
        if offered and not error.offers:
            error.cause += (
                ". No options were found that suit every file in the folder: "
                "tfvs convert writes files that need none"
            )
        raise


def _files(folder: Path) -> Iterator[Path]:
    """Those in a folder and its subfolders, in a fixed order, and without hidden ones."""
    for path in sorted(folder.iterdir()):
        if path.name.startswith("."):
            continue
        if not path.is_dir():
            yield path
        elif not path.is_symlink():  # a link may lead in a circle
            yield from _files(path)


def _case(instance: Instance, convention: Convention, settings: Settings) -> Instance:
    """An instance as a case. Refuses one that would not reach the solver as it is."""
    if instance.weighted and settings.unweighted:
        raise InputError("it has weights, and with this --send or --unweighted none are sent")
    if convention.send in MODELS and not is_quasi_transitive(instance.out):
        raise InputError(f"--send {convention.send} holds only quasi-transitive digraphs")
    if (case := convention.fitted(instance_of(instance.out, instance.weights))) is None:
        raise InputError(f"--send {convention.send} cannot hold so small an instance")
    if convention.send == "gentourng":
        convention.text(case)  # refuses all but tournaments
    return case
