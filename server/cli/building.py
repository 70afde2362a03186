"""Define the commands that read documents: `inspect`, `build` and `add`."""

import tempfile
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from pipeline.build.preview import all_guesses, all_warnings, preview
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.core.progress import Stage
from pipeline.read.corpus import Corpus
from pipeline.read.formats import EmptyFeed
from pipeline.read.inputs import read_corpus
from pipeline.read.lines import LINE
from pipeline.read.options import ReadOptions
from pipeline.read.table import Columns
from server.cli.feeds import download_feed, is_address
from server.cli.flags import inputs, json_output, mapping, reading, scheduling
from server.cli.terminal import build_progress, json_text, say, warn
from server.tuning import tune_for_building

TABLE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@inputs
@reading
@json_output
def inspect(as_json: bool, **options: Any) -> None:
    """Show what a build would read."""
    from server.cli.summaries import describe_preview

    corpus = _read(options)
    found = preview(corpus)
    print(json_text(found) if as_json else describe_preview(found, corpus))


@click.command()
@click.argument("name")
@inputs
@reading
@mapping
@click.option("--topics", "topics_file", metavar="FILE", type=TABLE, help="A table of your own topics to use.")
@click.option("--coded", "coded_file", metavar="FILE", type=TABLE, help="A table of documents that you have coded.")
@scheduling
def build(name: str, topics_file: Path | None, coded_file: Path | None, scheduler: str | None, **options: Any) -> None:
    """Build the collection NAME from files. An earlier one of that name is replaced."""
    from server.cli.summaries import describe_build, describe_guesses
    from server.collections import library
    from server.collections.building import build_collection
    from server.collections.names import check_name
    from server.topics import importing, lists

    check_name(name)
    tune_for_building()
    with build_progress() as progress:
        progress(Stage.READ, 0)
        corpus = _read(options)
        files = [path for path in (topics_file, coded_file) if path]
        change = importing.from_files(name, corpus, topics_file, coded_file, warn) if files else None
        build_collection(name, corpus, MapOptions(**options), progress, scheduler=scheduler)
    entry = library.get(name)
    if change:
        entry = lists.save(entry, change, f"Read {' and '.join(path.name for path in files)}")
    collection = entry.open()
    for note in collection.method.notes:
        warn(note)
    say("\n".join([*describe_guesses(all_guesses(corpus, options["score"])), describe_build(collection)]))
    print(f"Built {name}: {entry.documents:,} documents, {entry.topics} topics. Open /c/{name} in the dashboard.")


@click.command()
@click.argument("name")
@click.argument("inputs", metavar="INPUT...", nargs=-1)
@reading
@click.option("--remove", metavar="ID", multiple=True, help="Remove the document with this id. May be repeated.")
@click.option("--keep", metavar="N", type=click.IntRange(1), help="Keep only the last N periods.")
@scheduling
def add(name: str, remove: tuple[str, ...], keep: int | None, scheduler: str | None, **options: Any) -> None:
    """Add documents to the collection NAME. A known id replaces its document."""
    from server.collections import library
    from server.collections.building import add_to_collection
    from server.topics.teaching import other_growth
    from server.webhook.announcing import announcing
    from server.webhook.outbox import problem_of

    if not (options["inputs"] or remove or keep):
        raise UserError("Give files to add, or --remove or --keep.")
    tune_for_building()
    previous_read_options = library.get(name).open().read_options
    with build_progress() as progress:
        progress(Stage.READ, 0)
        try:
            added = _read(options, previous_read_options) if options["inputs"] else None
        except EmptyFeed as empty:  # a scheduler may well find one
            say(str(empty))
            added = None
        with announcing(name) if added else nullcontext():
            revision = add_to_collection(name, added, remove, keep, progress, scheduler)
    if problem := problem_of(name):
        warn(f"New findings have not been sent. {problem} The server, or the next addition, will try again.")
    if added and added.read_with.mask and not previous_read_options.mask:
        warn("The earlier documents are not masked. To mask them too, build the collection again with --mask.")
    if revision.unknown_ids:
        warn(f"There was no document to remove for: {', '.join(revision.unknown_ids)}.")
    if revision.added and (growth := other_growth(library.get(name))):
        warn(growth)
    counts = f"{revision.added:,} added, {revision.replaced:,} replaced, {revision.removed:,} removed"
    print(f"{name}: {'nothing changed' if revision.is_empty else counts}. It has {revision.documents:,} documents.")


def _read(options: dict[str, Any], previous_read_options: ReadOptions | None = None) -> Corpus:
    """Read the inputs and print any warnings. The reading options are removed from `options`."""
    columns = Columns(*map(options.pop, ("id_", "title", "text", "date", "hierarchy")))
    read_options = ReadOptions(columns, *map(options.pop, ("date_order", "sheet", "passages", "lines", "mask")))
    with tempfile.TemporaryDirectory() as downloads:
        paths = [
            download_feed(given, Path(downloads)) if is_address(given) else Path(given)
            for given in options.pop("inputs")
        ]
        corpus = read_corpus(paths, read_options, previous_read_options)
    for warning in all_warnings(corpus):
        warn(warning)
    if corpus.read_with.columns.text == (LINE,) and read_options.lines is None and not previous_read_options:
        say("Use --no-lines to keep the file whole.")
    if corpus.personal_data.is_masked:
        say(corpus.personal_data.describe())
    elif corpus.personal_data.counts:
        warn(f"{corpus.personal_data.describe()} Use --mask to mask it. Names are not masked.")
    if corpus.ambiguous_date:
        say("Use --date-order dmy or --date-order mdy to settle the dates.")
    return corpus
