"""Reading what the product writes, with other libraries than those that wrote it."""

import csv
import io
from decimal import Decimal
from html.parser import HTMLParser
from pathlib import Path

import openpyxl
import pypdf

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
RECORDS = DATA / "records"


def csv_rows(source):
    text = source.read_text(encoding="utf-8-sig") if isinstance(source, Path) else source
    return list(csv.DictReader(io.StringIO(text, newline="")))


def write_rows(path, rows, **dialect):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, dict.fromkeys(name for row in rows for name in row), **dialect)
        writer.writeheader()
        writer.writerows(rows)
    return path


def write_workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def xlsx_cells(path):
    return list(openpyxl.load_workbook(path).worksheets[0].iter_rows())


def pdf_pages(source):
    return pypdf.PdfReader(io.BytesIO(source) if isinstance(source, bytes) else source).pages


def pdf_text(source):
    return "\n".join(page.extract_text() for page in pdf_pages(source))


def squeezed(text):
    return "".join(text.split())


def seconds(text):
    """Of an angle as a record file has it: -0 15 17.7098."""
    size = sum(Decimal(part) * factor for part, factor in zip(text.lstrip("-").split(), (3600, 60, 1), strict=False))
    return -size if text.startswith("-") else size


class Html(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(source.read_text(encoding="utf-8") if isinstance(source, Path) else source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data
