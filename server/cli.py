"""The `textonic` command. Each subcommand imports what it needs, so that the others start quickly."""

import functools
import io
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from pipeline.entities.entity import NAME_TYPES, TYPES
from pipeline.errors import UserError
from pipeline.options import DEFAULT_MODEL, NAMES_MODEL, Layout, MapOptions, ReadOptions, Similarity
from pipeline.periods import UNITS, Window
from pipeline.preview import all_warnings, preview
from pipeline.progress import Stage
from pipeline.read.corpus import Corpus
from pipeline.read.dates import DateOrder
from pipeline.read.encoding import read_text
from pipeline.read.inputs import read_corpus
from pipeline.read.table import Columns
from pipeline.text.language import CODES
from server.feeds import download_feed, is_address
from server.terminal import build_progress, say

Command = Callable[..., None]
MISTAKE = 2  # the exit status for a user's mistake


def _options(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda inner, option: option(inner), reversed(options), command)


def _window(_context: click.Context, _option: click.Parameter, text: str) -> Window:
    if text == "all":
        return "all"
    if not text.isdecimal() or int(text) < 1:
        raise click.BadParameter(f"“{text}” is neither a number of periods nor “all”.")
    return int(text)


def _model(_context: click.Context, _option: click.Parameter, name: str) -> str:
    """A folder is remembered by its full path, so that later additions and searches find it."""
    return str(Path(name).resolve()) if Path(name).is_dir() else name


def _names(_context: click.Context, _option: click.Parameter, path: Path | None) -> tuple[str, ...]:
    from pipeline.entities.given import parse_names

    return parse_names(read_text(path)) if path else ()


serving = _options(
    click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on."),
    click.option("--port", default=8050, type=click.IntRange(1, 65535), show_default=True, help="The port."),
    click.option("--no-demo", is_flag=True, help="Do not build the demo on first start."),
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
)
mapping = _options(
    click.option("--period", type=click.Choice(UNITS), help="The length of one step in time."),
    click.option("--window", metavar="N|all", default="1", callback=_window, help="How many periods a frame holds."),
    click.option(
        "--layout", type=click.Choice(get_args(Layout)), default="neighbours", help="How documents are placed."
    ),
    click.option(
        "--similarity", type=click.Choice(get_args(Similarity)), default="words", help="What makes two documents alike."
    ),
    click.option(
        "--model", metavar="NAME", default=DEFAULT_MODEL, callback=_model, help="The sentence model for meaning."
    ),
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


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="textonic")
@serving
@click.pass_context
def cli(context: click.Context, /, **options: Any) -> None:
    """Turn dated documents into a topic landscape that morphs through time."""
    if context.invoked_subcommand is None:
        context.invoke(serve, **options)


@cli.command()
@serving
def serve(host: str, port: int, no_demo: bool) -> None:
    """Start the dashboard. This is the default."""
    from server.serve import serve

    serve(host, port, demo=not no_demo)


@cli.command()
@inputs
@reading
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def inspect(as_json: bool, **options: Any) -> None:
    """Show what a build would read."""
    corpus = _read(options)
    found = preview(corpus)
    if as_json:
        print(json.dumps(found, ensure_ascii=False, indent=2))
        return
    columns = found["columns"] | {"text": ", ".join(found["columns"]["text"])}
    span = f", from {found['first_date']} to {found['last_date']}" if found["dated"] else ""
    print(
        f"Documents  {found['records']:,}\nDated      {found['dated']:,}{span}\nLanguage   {found['language']}\nColumns"
    )
    for role, name in [
        *columns.items(),
        ("tree", ", ".join(corpus.read_with.columns.hierarchy)),
        ("filters", ", ".join(corpus.filters)),
    ]:
        print(f"  {role:<8} {name or '(none)'}")


@cli.command()
@click.argument("name")
@inputs
@reading
@mapping
def build(name: str, **options: Any) -> None:
    """Build the collection NAME from files. An earlier one of that name is replaced."""
    from server import library
    from server.building import build_collection

    library.check_name(name)
    with build_progress() as progress:
        progress(Stage.READ, 0)
        corpus = _read(options)
        build_collection(name, corpus, MapOptions(**options), progress)
    entry = library.get(name)
    if unmapped := entry.documents - int(entry.open().mapped.sum()):
        say(f"Not on the map: {unmapped:,}. The export and the Explore page give each one's reason.")
    print(f"Built {name}: {entry.documents:,} documents, {entry.topics} topics. Open /c/{name} in the dashboard.")


@cli.command()
@click.argument("name")
@click.argument("inputs", metavar="INPUT...", nargs=-1)
@reading
@click.option("--remove", metavar="ID", multiple=True, help="Remove the document with this id. May be repeated.")
@click.option("--keep", metavar="N", type=click.IntRange(1), help="Keep only the last N periods.")
def add(name: str, remove: tuple[str, ...], keep: int | None, **options: Any) -> None:
    """Add documents to the collection NAME. A known id replaces its document."""
    from server import library
    from server.building import add_to_collection

    if not (options["inputs"] or remove or keep):
        raise UserError("Give files to add, or --remove or --keep.")
    habits = library.get(name).open().read_options
    with build_progress() as progress:
        progress(Stage.READ, 0)
        revision = add_to_collection(
            name, _read(options, habits) if options["inputs"] else None, remove, keep, progress
        )
    if revision.unknown_ids:
        say(f"Warning: There was no document to remove for: {', '.join(revision.unknown_ids)}.")
    counts = f"{revision.added:,} added, {revision.replaced:,} replaced, {revision.removed:,} removed"
    print(f"{name}: {'nothing changed' if revision.is_empty else counts}. It has {len(revision.corpus):,} documents.")


@cli.command()
@click.argument("name")
@click.option("--period", metavar="P", help="Only this period's frame, such as 2024-03.")
def export(name: str, period: str | None) -> None:
    """Print the collection NAME as CSV, with each document's place and topic."""
    from pipeline.export.rows import write_csv
    from server import library

    entry = library.get(name)
    write_csv(entry.open(), sys.stdout, period, entry.board)


@cli.command()
@click.argument("name")
@click.argument("before", metavar="FROM")
@click.argument("after", metavar="TO")
@click.option("--by", metavar="COL", help="Compare two values of this column instead of two periods.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def changes(name: str, before: str, after: str, by: str | None, as_json: bool) -> None:
    """Say which topics changed between two periods, or two stretches such as 2020..2022."""
    from pipeline.query.changes.comparison import comparison_of
    from pipeline.query.changes.report import report_as_json, report_as_text
    from pipeline.query.view import View
    from server import library

    collection = library.get(name).open()
    if not by:
        collection.timeline.place_of(before.partition("..")[0])  # it says best what is wrong with the dates
    sides = {"by": f"is.{by}" if by else "period", "before": before, "after": after}
    comparison = comparison_of(View(collection, settings=sides))
    print(
        json.dumps(report_as_json(comparison), ensure_ascii=False, indent=2) if as_json else report_as_text(comparison)
    )


def _read(options: dict[str, Any], habits: ReadOptions | None = None) -> Corpus:
    """Takes the reading options out of `options`."""
    columns = Columns(*map(options.pop, ("id_", "title", "text", "date", "hierarchy")))
    read_options = ReadOptions(columns, *map(options.pop, ("date_order", "sheet", "passages")))
    with tempfile.TemporaryDirectory() as downloads:
        paths = [
            download_feed(given, Path(downloads)) if is_address(given) else Path(given)
            for given in options.pop("inputs")
        ]
        corpus = read_corpus(paths, read_options, habits)
    for warning in all_warnings(corpus):
        say(f"Warning: {warning}")
    if corpus.ambiguous_date:
        say("Use --date-order dmy or --date-order mdy to settle the dates.")
    return corpus


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    try:
        cli(prog_name="textonic")
    except UserError as error:
        say(f"Error: {error}")
        sys.exit(MISTAKE)
