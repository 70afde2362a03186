"""Declare the command line's flags, in the sets that its commands share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import get_args

import click

from pipeline.core.entity_types import NAME_TYPES, TYPES
from pipeline.core.options import NAMES_MODEL, Layout, Similarity, TextUnit
from pipeline.core.periods import UNITS, Window
from pipeline.read.dates import DateOrder
from pipeline.read.encoding import read_text
from pipeline.text.language import CODES

Command = Callable[..., None]


def _options(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda inner, option: option(inner), reversed(options), command)


def _window(_context: click.Context, _option: click.Parameter, text: str) -> Window:
    if text == "all":
        return "all"
    if not text.isdecimal() or int(text) < 1:
        raise click.BadParameter(f"“{text}” is neither a number of periods nor “all”.")
    return int(text)


def _model(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    """Make a folder's path absolute, so that later additions and searches find it."""
    return str(Path(name).resolve()) if name and Path(name).is_dir() else name


def _names(_context: click.Context, _option: click.Parameter, path: Path | None) -> tuple[str, ...]:
    from pipeline.entities.given import parse_names

    return parse_names(read_text(path)) if path else ()


serving = _options(
    click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on."),
    click.option(
        "--port", default=8050, envvar="PORT", type=click.IntRange(1, 65535), show_default=True, help="The port."
    ),
    click.option("--no-demo", is_flag=True, help="Do not build the demo and the sample on first start."),
)
inputs = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
reading = _options(
    click.option("--id", "id_", metavar="COL", help="The column that identifies a document."),
    click.option("--title", metavar="COL", help="The column with the title."),
    click.option("--text", metavar="COL", multiple=True, help="A column with the text. Repeat it to join several."),
    click.option("--date", metavar="COL", help="The column with the date."),
    click.option("--hierarchy", metavar="COL", multiple=True, help="A column with a folder path. May be repeated."),
    click.option("--date-order", type=click.Choice(get_args(DateOrder)), help="How to read dates such as 03/04/05."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook to read."),
    click.option("--passages", metavar="WORDS", type=click.IntRange(10), help="Cut documents into passages this long."),
    click.option("--lines/--no-lines", default=None, help="Read each line of a text file as a document, or do not."),
    click.option("--mask", is_flag=True, help="Mask e-mail addresses, phone and card numbers and IBANs. Not names."),
)
mapping = _options(
    click.option("--unit", type=click.Choice(["auto", *get_args(TextUnit)]), default="auto", help="What a dot is."),
    click.option("--period", type=click.Choice(UNITS), help="The length of one step in time."),
    click.option("--window", metavar="N|all", default="1", callback=_window, help="How many periods a frame holds."),
    click.option(
        "--layout", type=click.Choice(get_args(Layout)), default="neighbours", help="How documents are placed."
    ),
    click.option(
        "--similarity", type=click.Choice(get_args(Similarity)), default="auto", help="What makes two documents alike."
    ),
    click.option("--model", metavar="NAME", callback=_model, help="The sentence model, if not the usual one."),
    click.option("--score", metavar="COL", help="The column with each document's rating."),
    click.option(
        "--entity-type",
        "entity_types",
        type=click.Choice(list(TYPES)),
        multiple=True,
        default=NAME_TYPES,
        help="A type of entity that makes documents alike. May be repeated.",
    ),
    click.option(
        "--entity",
        "entity_columns",
        metavar="COL=TYPE",
        multiple=True,
        help="A column that holds entities. May be repeated.",
    ),
    click.option(
        "--names",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        callback=_names,
        help="A list of names to look for.",
    ),
    click.option(
        "--entity-model",
        metavar="NAME",
        is_flag=False,
        flag_value=NAMES_MODEL,
        help=f"Find names with a model; by itself, {NAMES_MODEL}.",
    ),
    click.option("--language", type=click.Choice(CODES), metavar="CODE", help="The language, such as en or de."),
    click.option("--stop-word", "stop_words", metavar="WORD", multiple=True, help="A word to ignore. May be repeated."),
)
json_output = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
scheduling = click.option("--scheduler", metavar="ADDRESS", help="A Dask scheduler to run the batches on.")
