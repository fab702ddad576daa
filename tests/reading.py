"""Reading text as an importer would a user's file."""

from dss.tables import File, Reading, ReadOptions


def files_of(*texts, name="t.csv"):
    return [
        own if isinstance(own, File) else File(name, own if isinstance(own, bytes) else own.encode()) for own in texts
    ]


def read_with(importer, *texts, name="t.csv", **options):
    """The document, and all that was said of it."""
    document = importer(files_of(*texts, name=name), reading := Reading(ReadOptions(**options)))
    return document, said(reading)


def said(reading):
    return " ".join([*reading.notes, *reading.merges, *map(str, reading.warnings)])
