"""Workbooks written by hand, for what no spreadsheet library will write."""

import io
import zipfile

from dss.tables import OutputSheet, workbook_bytes

SHEET = "xl/worksheets/sheet1.xml"


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in members.items():
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def members_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {path: archive.read(path) for path in archive.namelist()}


def xlsx(rows, after="", shared=None):
    members = members_of(workbook_bytes([OutputSheet("S", ["a"], [])]))
    members[SHEET] = f"<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>"
    return zipped(members | ({"xl/sharedStrings.xml": f"<sst><si><t>{shared}</t></si></sst>"} if shared else {}))


def ods_cell(text, repeated=1, more=""):
    value = f'office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>' if text else "/>"
    return f'<table:table-cell table:number-columns-repeated="{repeated}" {value}'


def ods_row(*cells, repeated=1):
    return f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(cells)}</table:table-row>'


def ods(*sheets):
    tables = "".join(f'<table:table table:name="S{at}">{rows}</table:table>' for at, rows in enumerate(sheets))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{body}</office:document-content>",
        }
    )
