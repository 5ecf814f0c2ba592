"""`make fuzz`: Atheris on every parser. Anything but an InputError is a finding."""

import sys
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["tfvs_checker"]):
    from tfvs_checker.errors import InputError
    from tfvs_checker.formats.certificate import parse_certificate
    from tfvs_checker.formats.detect import parse_instances, read_instance
    from tfvs_checker.formats.files import decode
    from tfvs_checker.formats.options import CHOICES, Options
    from tfvs_checker.formats.solution import parse_solution
    from tfvs_checker.formats.weights import parse_weights
    from tfvs_checker.judge import judge_certificate

SAMPLES = Path(__file__).with_name("samples")
INSTANCE = read_instance(SAMPLES / "instance-v1.json", Options())
OPTIONS = [Options(), *(Options(**{key: value}) for key in CHOICES for value in CHOICES[key])]


def one_input(data):
    try:
        text = decode(data)
    except InputError:
        return
    for options in Options(), OPTIONS[len(data) % len(OPTIONS)]:
        with suppress(InputError):
            list(parse_instances(text, options))
    with suppress(InputError):
        parse_weights(text, INSTANCE, options)
    with suppress(InputError):
        parse_solution(text, INSTANCE)
    with suppress(InputError):
        str(judge_certificate(INSTANCE, parse_certificate(text), None, None))


if __name__ == "__main__":
    atheris.Setup([*sys.argv, str(SAMPLES), str(SAMPLES.parent.parent / "examples")], one_input)
    atheris.Fuzz()
