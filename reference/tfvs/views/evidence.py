"""The two files with which a page proves itself, and the command that checks them."""

import gzip
from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256

from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.files import FREE_EXPANSION_BYTES
from tfvs_checker.formats.json_instance import write_json
from tfvs_checker.formats.pace import write_pace
from tfvs_checker.trusted.certificate import Certificate
from tfvs_checker.trusted.instance import Instance

PLAIN_BYTES = 50_000  # up to here a file stays text, which a person can read
EMBEDDED_BYTES = 1_500_000  # in base 64 this is just within Chromium's longest address, 2 MiB
_LEVEL = 4  # of gzip; higher ones take twice as long, and save a tenth


@dataclass(frozen=True)
class Attachment:
    """The name follows from the content, so the files of two pages are never mixed up."""

    name: str
    content: bytes

    @property
    def embedded(self) -> bool:
        """If not, the file belongs beside the page."""
        return len(self.content) <= EMBEDDED_BYTES

    @property
    def address(self) -> str:
        """What the page links to: the content itself, or else the file beside it."""
        if not self.embedded:
            return self.name
        return f"data:application/octet-stream;base64,{b64encode(self.content).decode()}"


@dataclass(frozen=True)
class Attachments:
    instance: Attachment
    certificate: Attachment

    @property
    def command(self) -> str:
        return f"tfvs check {self.instance.name} --certificate {self.certificate.name}"

    @property
    def beside(self) -> list[Attachment]:
        """The files that are too large for the page."""
        return [each for each in (self.instance, self.certificate) if not each.embedded]


def evidence_for(instance: Instance, certificate: Certificate) -> Attachments:
    """The files for a page. The instance is in a format that needs no options to read."""
    numbered = instance.names == tuple(str(v + 1) for v in range(len(instance.names)))
    if numbered:  # PACE is the shorter, but it has no names
        graph = _attachment("instance", ".gr", write_pace(instance))
    else:
        graph = _attachment("instance", ".json", write_json(instance))
    return Attachments(graph, _attachment("certificate", ".json", write_certificate(certificate)))


def _attachment(stem: str, suffix: str, pieces: Iterable[str]) -> Attachment:
    content = b"".join(piece.encode() for piece in pieces)
    name = f"{stem}-{sha256(content).hexdigest()[:8]}{suffix}"
    if PLAIN_BYTES < len(content) <= FREE_EXPANSION_BYTES:  # past that, `check` may not unpack it
        return Attachment(f"{name}.gz", gzip.compress(content, _LEVEL, mtime=0))
    return Attachment(name, content)
