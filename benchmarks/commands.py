"""How long sheets and tables take from the command line. Run: python benchmarks/commands.py"""

import sys
from statistics import median
from tempfile import TemporaryDirectory

from timing import RECHENBLATT, measured

SHEET = [RECHENBLATT, "sheet", "jordan-xy", "--origin", "celle", "--phi", "52 22 14,9611", "--lon", "27 24 24,6290"]

with TemporaryDirectory() as folder:
    measured(*SHEET)
    for title, runs, command in (
        ("Python and the libraries alone", 15, [sys.executable, "-c", "import jinja2, mpmath, pyproj, typer"]),
        ("A text sheet", 15, SHEET),
        ("A PDF sheet", 15, [*SHEET, "-o", f"{folder}/sheet.pdf"]),
        ("90,000 logarithms as CSV", 3, [RECHENBLATT, "table", "numbers", "--format", "csv"]),
        ("90,000 logarithms as text", 3, [RECHENBLATT, "table", "numbers"]),
        ("90,000 logarithms as PDF", 1, [RECHENBLATT, "table", "numbers", "-o", f"{folder}/numbers.pdf"]),
    ):
        seconds = [measured(*command).seconds for _ in range(runs)]
        print(f"{title}: median {median(seconds):.2f} s, best {min(seconds):.2f} s of {runs}")
