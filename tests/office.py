"""Writes documents with the usual libraries for each format."""

import io
import zipfile
from email.message import EmailMessage

from ncsdp.data import read_graphs


def sentences(path, **options):
    return [" ".join(graph.text.split()) for graph in read_graphs(path, **options)]


def saved(folder, content, name="input"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def _bytes(save):
    stream = io.BytesIO()
    save(stream)
    return stream.getvalue()


def pdf(*pages, **options):
    """A page is a list of lines, each a text or (text, size); None is a scan. "" leaves a gap."""
    from PIL import Image
    from reportlab.lib.utils import ImageReader
    from reportlab.pdfgen.canvas import Canvas

    stream = io.BytesIO()
    canvas = Canvas(stream, **options)
    for page in pages:
        if page is None:
            canvas.drawImage(ImageReader(Image.new("L", (60, 80), 200)), 0, 0, 590, 840)
        for row, line in enumerate(page or ()):
            text, size = (line, 11) if isinstance(line, str) else line
            canvas.setFont("Helvetica", size)
            canvas.drawString(70, 780 - 14 * row, text)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def docx(*paragraphs):
    """A paragraph is a text, (text, style), or the XML of its runs."""
    from docx import Document
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls

    document = Document()
    for paragraph in paragraphs:
        if isinstance(paragraph, tuple):
            document.add_paragraph(*paragraph)
        elif paragraph.startswith("<w:"):
            document.add_paragraph()._p.extend(parse_xml(f"<w:p {nsdecls('w')}>{paragraph}</w:p>"))
        else:
            document.add_paragraph(paragraph)
    return _bytes(document.save)


def xlsx(sheets, hidden=()):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.active = next(at for at, name in enumerate(sheets) if name not in hidden)
    return _bytes(book.save)


def xls(sheets, hidden=()):
    import xlwt

    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
    return _bytes(book.save)


def ods(sheets, hidden=()):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.style import Style, TableProperties
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book, unseen = OpenDocumentSpreadsheet(), Style(name="unseen", family="table")
    unseen.addElement(TableProperties(display="false"))
    book.automaticstyles.addElement(unseen)
    for name, rows in sheets.items():
        table = Table(name=name, **{"stylename": unseen} if name in hidden else {})
        for values in rows:
            table.addElement(row := TableRow())
            for value in values or [None]:
                kind = {"valuetype": "string"} if isinstance(value, str) else {}
                if isinstance(value, int | float):
                    kind = {"valuetype": "float", "value": value}
                row.addElement(cell := TableCell(**kind))
                cell.addElement(P(text=value))
        book.spreadsheet.addElement(table)
    return _bytes(book.save)


def zipped(members):
    def save(stream):
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return _bytes(save)


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def mail(body, key="<1@example.org>", **options):
    message = EmailMessage()
    message["From"], message["To"] = "a@example.org", "b@example.org"
    message["Subject"] = "Cats ate the fish"
    if key:
        message["Message-ID"] = key
    message.set_content(body, **options)
    return message
