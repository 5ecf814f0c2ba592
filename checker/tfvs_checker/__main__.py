"""python -m tfvs_checker INSTANCE CERTIFICATE: the kernel alone, with no dependency installed."""

import sys
from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction
from typing import NoReturn

from tfvs_checker.formats.certificate import read_certificate
from tfvs_checker.formats.options import HELP, Options
from tfvs_checker.formats.origin import other_reading
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.reading import read_instance
from tfvs_checker.trusted import kernel
from tfvs_checker.trusted.account import summary
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.claim import establish
from tfvs_checker.trusted.cycles import cycle_text, shortened
from tfvs_checker.trusted.errors import InputError
from tfvs_checker.trusted.instance import Instance
from tfvs_checker.trusted.numbers import number_text
from tfvs_checker.trusted.rejection import shortfall

COMMAND = "python -m tfvs_checker"
_EXIT_CODES = {"verified": 0, "refuted": 1, "rejected": 1, "undecided": 3}


class _Parser(ArgumentParser):
    def __init__(self) -> None:
        super().__init__(
            COMMAND,
            "%(prog)s INSTANCE CERTIFICATE [--weights FILE] [options on reading]",
            "Check a certificate with the kernel alone.",
            argument_default=SUPPRESS,
            allow_abbrev=False,
        )
        self.add_argument("instance", metavar="INSTANCE")
        self.add_argument("certificate", metavar="CERTIFICATE")
        for name, text in HELP.items():
            flag = "--" + name.replace("_", "-")
            if name in ("header", "any_digraph"):
                self.add_argument(flag, action=BooleanOptionalAction, help=text)
            elif name in ("skip", "number_from", "min_lead"):
                self.add_argument(flag, type=int, help=text)
            else:
                self.add_argument(flag, action="append" if name == "where" else "store", help=text)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\n{self.format_usage().strip()}")


def _by_kernel(instance: Instance, certificate: Certificate) -> tuple[str, str]:
    """The verdict and its reason, with no judge between them and the kernel."""
    try:
        certificate = upgraded(instance, certificate)
        solution = kernel.positions(instance, certificate.solution)
        weight, bound, within_ratio = establish(instance, certificate, solution, certificate.ratio)
    except kernel.Cyclic as error:
        cycle = cycle_text([instance.nodes[v] for v in shortened(instance.out, error.cycle)])
        return "refuted", f"the cycle {cycle} survives"
    except kernel.Rejected as error:
        return "rejected", str(error)
    except MemoryError:
        return "undecided", "out of memory"
    if not within_ratio:
        return "rejected", shortfall(weight, bound, certificate.ratio)
    classes = ", and its classes hold" if certificate.classes else ""
    return "verified", (
        f"weight {number_text(weight)} is at most {number_text(certificate.ratio)} "
        f"times the lower bound {number_text(bound)}{classes}"
    )


def main(arguments: list[str]) -> tuple[int, str]:
    """The exit code and the report."""
    try:
        given = vars(_Parser().parse_args(arguments))
        file, proof = given.pop("instance"), given.pop("certificate")
        weights = given.pop("weights", None)
        options = Options(**given)
        instance = read_instance(file, options)
        if weights is not None:
            from tfvs_checker.formats.weights import read_weights

            instance = read_weights(weights, instance, options)
        certificate = read_certificate(proof)
    except InputError as error:
        from tfvs_checker.formats.advice import with_commands

        return 2, f"error: {with_commands(error, [*COMMAND.split(), *arguments])}"
    verdict, reason = _by_kernel(instance, certificate)
    code = _EXIT_CODES[verdict]
    if code == 1 and (why := other_reading(instance, certificate.origin)):
        verdict, reason = "rejected", f"{why}. As read here, {reason}"
    return code, f"{verdict}: {reason}\n{summary(instance.description)}"


def finish(code: int, report: str) -> NoReturn:
    """Print a report, and exit."""
    stream = sys.stderr if code == 2 else sys.stdout
    stream.buffer.write(report.encode(errors="backslashreplace") + b"\n")
    sys.exit(code)


if __name__ == "__main__":
    finish(*main(sys.argv[1:]))
