"""Coordinate lists, made with geographiclib."""

from random import Random

import oracles
import pytest
from helpers import RECORDS, write_rows
from oracles import BESSEL, CELLE

import rechenblatt


def points(count=8, reach=40_000):
    random, rows = Random(1879), []
    for _ in range(count):
        x, y = (random.uniform(-reach, reach) for _ in "xy")
        phi, lon, _ = oracles.geographic(BESSEL, *CELLE, x, y)
        rows.append({"phi": phi, "lon": lon, "x": x, "y": y})
    return rows


@pytest.fixture
def verify(tmp_path):
    def verify(rows, places=2, **settings):
        def written(name, value):
            return value if isinstance(value, str) else f"{value:.{places if name in 'xy' else places + 6}f}"

        cells = [{name: written(name, value) for name, value in row.items()} for row in rows]
        return rechenblatt.verify(write_rows(tmp_path / "list.csv", cells), **settings)

    return verify


def test_jordans_points_as_german_excel_saves_them(run):
    assert "Agree: 2." in run("verify", RECORDS / "celle-excel.csv", origin="celle").stdout


def test_mudges_list_of_1800():
    report = rechenblatt.verify(RECORDS / "mudge-1800.csv", unit="foot", ellipsoid="6385104.63,149.1057", tolerance=50)
    findings = {record.id: record.findings[0] for record in report.records if record.findings}
    assert report.summary == {"agrees": 10, "faulty": 4, "unreadable": 0}
    assert (findings["Dumpdon"].line, findings["Dumpdon"].expected) == ("lon", "-3 9 34.5")
    assert (findings["Cawsand Beacon"].line, findings["Cawsand Beacon"].cause) == ("y", "decimal")
    assert findings["Bindown"].cause == findings["Hensbarrow"].cause == "unexplained"


@pytest.mark.parametrize(
    ("change", "settings", "cause", "words"),
    [
        (lambda p: {"x": p["y"], "y": p["x"]}, {}, "swapped-axes", "swapped"),
        (lambda p: {"phi": p["lon"], "lon": p["phi"]}, {}, "swapped-angles", "swapped"),
        (lambda p: {"y": -p["y"]}, {}, "reversed-axes", "westward"),
        (lambda p: {"lon": p["lon"] - 17 - 2 / 3}, {}, "meridian", "--meridian greenwich"),
        (lambda p: {}, {"meridian": "greenwich"}, "meridian", "--meridian ferro"),
        (lambda p: {}, {"origin": 28}, "origin", "--origin 27"),
        (lambda p: {"x": p["x"] + 10_000, "y": p["y"] + 40_000}, {}, "false-origin", "--false-x 10000 --false-y 40000"),
        (lambda p: {}, {"false_x": 10_000, "false_y": 40_000}, "false-origin", "lacks"),
        (lambda p: {"x": p["x"] / 3.766242, "y": p["y"] / 3.766242}, {}, "unit", "--unit rute"),
    ],
)
def test_a_fault_of_the_whole_file_is_named_once(verify, change, settings, cause, words):
    report = verify([point | change(point) for point in points()], **{"origin": "celle"} | settings)
    (diagnosis,) = report.to_dict()["diagnoses"]
    assert diagnosis["cause"] == cause
    assert words in diagnosis["message"]
    assert not report.ok
    assert not any(record.findings for record in report.records)


def test_the_origin_is_found_when_none_is_given(verify):
    report = verify(points())
    assert report.ok
    assert [diagnosis.origin for diagnosis in report.diagnoses] == [27]


def test_the_tolerance_follows_the_places_or_the_option(verify):
    moved = [point | {"x": point["x"] + 0.3 * (index == 0)} for index, point in enumerate(points())]
    assert verify(moved, origin="celle").summary["faulty"] == 1
    assert verify(moved, origin="celle", tolerance="0,5").ok
    assert verify(points(), places=0, origin="celle").ok


def test_the_methods_own_error_is_no_fault(verify):
    far = [
        point | rechenblatt.compute("form6", "celle", phi=point["phi"], lon=point["lon"]).results
        for point in points(reach=200_000)
    ]
    report = verify(far, origin="celle")
    assert report.ok
    assert max(abs(record.residual[0]) for record in report.records) > 0.2


@pytest.mark.parametrize(
    ("name", "wrong", "cause"),
    [
        ("x", "-28380.394", "transposition"),
        ("y", "-28271.813", "digit"),
        ("y", "23271.813", "sign"),
        ("x", "-2830.8394", "decimal"),
        ("phi", "52 27 14.9611", "digit"),
    ],
)
def test_the_single_misreading_is_found(verify, name, wrong, cause):
    right = {"phi": "52 22 14.9611", "lon": "27 24 24.6290", "x": "-28308.394", "y": "-23271.813"}
    (finding,) = verify([right | {name: wrong}, *points()], origin="celle").records[0].findings
    assert (finding.line, finding.expected, finding.cause) == (name, right[name], cause)
