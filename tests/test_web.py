"""The server's guards, through Flask's test client."""

import io
import socket

import pytest
from examples import AEGIDIUS
from helpers import RECORDS, Html

from rechenblatt.forms import FORMS
from rechenblatt.web import journeys
from rechenblatt.web.server import LARGEST_UPLOAD, create_app

HOME = "http://127.0.0.1:8765"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def post():
    client = create_app(8765).test_client()

    def post(route, status=200, headers=None, **fields):
        response = client.post(route, base_url=HOME, data=fields, headers=headers)
        assert response.status_code == status, response.text
        return response.json

    return post


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid:8765"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_only_its_own_host_and_origin(post, headers):
    assert "sheet" not in post("/compute", 403, headers, form="form6", **AEGIDIUS)
    assert "sheet" in post("/compute", 200, {"Origin": HOME}, form="form6", **AEGIDIUS)


def test_it_serves_three_files_and_nothing_from_elsewhere():
    client = create_app(8765).test_client()
    for path in ("/", "/page.css", "/page.js"):
        response = client.get(path, base_url=HOME)
        assert "default-src 'self'" in response.headers["Content-Security-Policy"]
        assert "://" not in response.text
    for path in ("/static/page.js", "/../pyproject.toml", "/page.html.j2"):
        assert client.get(path, base_url=HOME).status_code == 404


def test_no_path_that_a_request_names_is_read(post):
    path = str(RECORDS / "form6.csv")
    assert post("/verify-file", 422, file=path)["place"] == "file"
    assert "no row of headings" in post("/verify-file", 422, file=(io.BytesIO(b""), path))["error"]


def test_uploads_and_tables_are_limited(post):
    assert "20 MB" in post("/verify-file", 413, file=(io.BytesIO(bytes(LARGEST_UPLOAD + 1)), "a.csv"))["error"]
    long = b"phi,lon,x,y\n" + b"52,27,1,1\n" * (journeys.MOST_ROWS + 200)
    assert "20000 rows" in post("/verify-file", 422, file=(io.BytesIO(long), "a.csv"))["error"]


def test_a_users_text_stays_text(post):
    upload = io.BytesIO(f"id,phi,lon,x,y,{MARKUP}\n{MARKUP},52,27,1,1,\n".encode()), MARKUP
    for answer in (
        post("/compute", form="form6", name=MARKUP, **AEGIDIUS),
        post("/verify", form="form6", name=MARKUP, **AEGIDIUS),
        post("/verify-file", file=upload, origin="celle"),
    ):
        page = Html(answer["sheet"])
        assert MARKUP in page.text
        assert "img" not in page.tags


@pytest.mark.parametrize(
    ("route", "fields", "place"),
    [
        ("/compute", {}, "form"),
        ("/compute", {"form": "form6", **AEGIDIUS, "arithmetic": "slide rule"}, "arithmetic"),
        ("/compute", {"form": "form6", **AEGIDIUS, "save": "exe"}, "save"),
        ("/verify", {"form": "form6", "origin": "celle"}, "phi"),
        ("/practise", {"form": "form6", "seed": "x"}, "seed"),
        ("/mark", {"form": "form6", "level": "9"}, "level"),
    ],
)
def test_a_refusal_names_its_field(post, route, fields, place):
    assert post(route, 422, **fields)["place"] == place


@pytest.mark.parametrize("form", FORMS)
def test_every_form_can_be_practised(post, form):
    assert "data-field" in Html(post("/practise", form=form)["sheet"]).attributes


def test_a_port_in_use_is_refused(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Choose another" in run("serve", port=taken.getsockname()[1], status=2).stderr
