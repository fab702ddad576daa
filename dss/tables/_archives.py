"""What XLSX and ODS files share: zipped XML, which is measured before calamine gives memory to it."""

from collections.abc import Callable
from copy import copy
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

Attributes = dict[str, str]

CHUNK = 1 << 20
_DEEPEST = 200


def check_declared_sizes(archive: ZipFile) -> None:
    """Raises BadZipFile if a member unpacks to more than it says."""
    for member in archive.infolist():
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # others are unpacked whole
            raise BadZipFile(member.filename)
        stretched = copy(member)
        stretched.file_size += 1  # or reading would stop where the member claims to end
        with archive.open(stretched) as stream:
            while stream.read(CHUNK):
                pass
            if stream.tell() != member.file_size:
                raise BadZipFile(member.filename)


def walk(
    archive: ZipFile,
    path: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda tag: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Tells of each element, by its tag without any prefix, and keeps none."""
    parser, depth = expat.ParserCreate(), 0

    def opened(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        if (depth := depth + 1) > _DEEPEST:
            refuse()
        start(tag.rpartition(":")[2], attributes)

    def closed(tag: str) -> None:
        nonlocal depth
        depth -= 1
        end(tag.rpartition(":")[2])

    def refuse(*details: object) -> None:
        raise expat.ExpatError(path)

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = opened, closed, text
    parser.EntityDeclHandler, parser.buffer_text = refuse, True
    with archive.open(path) as stream:
        while chunk := stream.read(16 * CHUNK):
            parser.Parse(chunk)
    parser.Parse(b"", True)
