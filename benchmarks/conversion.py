"""convert against GeodesicProj -c (Debian: geographiclib-tools). Run: python benchmarks/conversion.py"""

import shutil
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from timing import RECHENBLATT, measured

CELLE = "52:37:32.6709", "27:44:54.8477"
SPELLINGS = {
    "decimal degrees": lambda random, degrees: f"{degrees + random.random():.8f}",
    "d:m:s": lambda random, degrees: f"{degrees}:{random.randrange(60)}:{random.uniform(0, 59.9):.4f}",
}


def write_points(folder, count, spell):
    random = Random(1896)
    with open(folder / "points.csv", "w") as ours, open(folder / "points.txt", "w") as theirs:
        print("id,phi,lon", file=ours)
        for number in range(count):
            point = spell(random, 52), spell(random, 27)
            print(number, *point, sep=",", file=ours)
            print(*point, file=theirs)


with TemporaryDirectory() as name:
    folder = Path(name)
    for spelling, counts in (("decimal degrees", (100_000, 300_000, 1_000_000, 3_000_000)), ("d:m:s", (1_000_000,))):
        for count in counts:
            write_points(folder, count, SPELLINGS[spelling])
            files = folder / "points.csv", "-o", folder / "out.csv"
            ours = measured(RECHENBLATT, "convert", *files, "--form", "jordan-xy", "--origin", "celle")
            print(f"{count} rows in {spelling}: {ours.seconds:.1f} s, {ours.megabytes:.0f} MB")
            if count == 1_000_000 and shutil.which("GeodesicProj"):
                files = "--input-file", folder / "points.txt", "--output-file", folder / "out.txt"
                theirs = measured("GeodesicProj", "-c", *CELLE, "-e", "6377397.155", "1/299.1528128", *files)
                print(f"  GeodesicProj -c: {theirs.seconds:.1f} s")
