"""The options that commands share, and how a refusal reaches the terminal."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from rechenblatt.errors import InputError
from rechenblatt.forms import FORMS
from rechenblatt.language import Language, Text

Lang = Annotated[Language, typer.Option(help="Language of the output.")]
Format = Annotated[
    Literal["text", "json", "csv", "html"] | None, typer.Option(help="Write this to standard output. Default: text.")
]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write a file: .pdf, .html, .xlsx, .csv, .json or .txt."),
]
ArithmeticOption = Annotated[
    Literal["book", "table", "exact"],
    typer.Option(help="book: true values, rounded. table: interpolated in 7-place tables. exact: no rounding."),
]
FormName = Annotated[str, typer.Argument(metavar="FORM", help=f"One of: {', '.join(FORMS)}.")]

Command = Callable[..., None]
Group = tuple[str, Mapping[str, str]]  # a heading in the help, and each option's help

SYSTEM: Group = (
    "Coordinate system",
    {
        "origin": "A name or number from `rechenblatt origins`, or a code like EPSG:3068.",
        "phi0": "Latitude of an origin of your own.",
        "lon0": "Its longitude.",
        "ellipsoid": "A name, or a,1/f. Default: the origin's, or Bessel 1841.",
        "meridian": "ferro or greenwich: what longitudes count from. Default: as the origin does.",
        "unit": "Of coordinates: metre, foot, rute, toise, klafter, or its length in metres.",
        "false_x": "False origin, added to x.",
        "false_y": "False origin, added to y.",
    },
)
FORM_OPTIONS: Group = (
    "Options of single forms",
    {
        "to": "Transformations: the origin to transform into.",
        "local": "transform-direct: keep the old x direction, as Bavarian local systems do.",
        "places": "Triangles: places of the main logarithms. Default: 7.",
    },
)
_SWITCHES = ("local",)


def system_options(*names: str) -> Group:
    return SYSTEM[0], {name: SYSTEM[1][name] for name in names}


def input_options() -> Group:
    """An option for every input of every form."""
    meanings: dict[str, dict[str, None]] = {}
    for form in FORMS.values():
        for given in form.inputs:
            meanings.setdefault(given.name, {})[given.meaning.en] = None
    return "Inputs (a form names those it lacks)", {name: "; or ".join(texts) + "." for name, texts in meanings.items()}


def command(*groups: Group) -> Callable[[Command], Command]:
    """Give a command these options, which reach it as `**typed`, and end a refusal with exit status 2."""

    def decorate(function: Command) -> Command:
        signature = inspect.signature(function)
        parameters = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
        parameters += [_parameter(name, text, panel) for panel, texts in groups for name, text in texts.items()]
        options = {p.name.removesuffix("_"): p for p in parameters if p.default is not p.empty}

        @wraps(function)
        def wrapper(**arguments: Any) -> None:
            try:
                function(**arguments)
            except InputError as error:
                lang = arguments.get("lang", "en")
                shown = error.at("--" + error.place.replace("_", "-")) if error.place in options else error
                typer.echo(f"{Text('Error', 'Fehler')(lang)}: {shown.message(lang)}", err=True)
                raise typer.Exit(2) from None

        wrapper.__dict__["__signature__"] = signature.replace(parameters=parameters)
        wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
        return wrapper

    return decorate


def _parameter(name: str, text: str, panel: str) -> inspect.Parameter:
    switch = name in _SWITCHES
    flag = "--" + name.replace("_", "-")
    option = typer.Option(flag, help=text, rich_help_panel=panel, metavar=None if switch else "VALUE")
    annotation: Any = Annotated[bool, option] if switch else Annotated[str | None, option]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=False if switch else None, annotation=annotation
    )
