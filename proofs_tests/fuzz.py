"""`make fuzz`: Atheris on every parser.

Any error but an InputError is a finding, and so are options in a report that read another instance.
"""

import pkgutil
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["tfvs_checker", "tfvs_importers"]):
    import tfvs_importers
    from proofs_tests.layouts import keywords
    from tfvs_checker.formats.certificate import parse_certificate
    from tfvs_checker.formats.files import decode
    from tfvs_checker.formats.options import CHOICES, ROLES, Options
    from tfvs_checker.formats.solution import parse_solution
    from tfvs_checker.formats.upgrade import upgraded
    from tfvs_checker.formats.weights import parse_weights
    from tfvs_checker.reading import parse_bytes, read_instance
    from tfvs_checker.trusted.errors import InputError
    from tfvs_checker.trusted.judge import judge_certificate
    from tfvs_checker.trusted.rejection import Rejected

    for module in pkgutil.walk_packages(tfvs_importers.__path__, "tfvs_importers."):
        import_module(module.name)  # which reading would import too late to be instrumented

SAMPLES = Path(__file__).with_name("samples")
INSTANCE = read_instance(SAMPLES / "instance-v1.json", Options())
OPTIONS = [Options(), *(Options(**{key: value}) for key in CHOICES for value in CHOICES[key])]
OPTIONS += [Options(delimiter=";"), Options(skip=1), Options(unmet="no-arc", format="results")]
OPTIONS += [
    Options(columns=",".join(f"{role}={j}" for j, role in enumerate(roles, 1))) for roles in ROLES
]


def one_input(data):
    for options in Options(unmet="no-arc"), OPTIONS[len(data) % len(OPTIONS)]:
        try:
            instances = list(parse_bytes(data, options))
        except InputError:
            continue
        assert list(parse_bytes(data, Options(**keywords(instances[0].options)))) == instances
    try:
        text = decode(data)
    except InputError:
        return
    with suppress(InputError):
        parse_weights(text, INSTANCE, options)
    with suppress(InputError):
        parse_solution(text, INSTANCE)
    with suppress(InputError, Rejected):
        str(judge_certificate(INSTANCE, upgraded(INSTANCE, parse_certificate(text)), None, None))


if __name__ == "__main__":
    atheris.Setup([*sys.argv, str(SAMPLES), str(SAMPLES.parent.parent / "examples")], one_input)
    atheris.Fuzz()
