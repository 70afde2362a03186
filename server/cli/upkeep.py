"""Define the commands that look after an installation: its models, workers, catalog and backups."""

from functools import partial
from pathlib import Path

import click

from server.cli.terminal import progress_bar


@click.command()
@click.argument("names", metavar="[NAME|english|multilingual]...", nargs=-1)
def fetch_model(names: tuple[str, ...]) -> None:
    """Download sentence models now, so that builds need no network. With no name, fetch the English one."""
    from pipeline.embeddings.model_files import ENGLISH_MODEL, MULTILINGUAL_MODEL, model_files

    for given in names or ["english"]:
        name = {"english": ENGLISH_MODEL, "multilingual": MULTILINGUAL_MODEL}.get(given, given)
        with progress_bar() as show:
            files = model_files(name, partial(show, f"Fetching {name}"))
        print(f"{name} is ready in {files.graph.parent}.")


@click.command()
def worker() -> None:
    """Do the builds that web instances queue in Redis."""
    from server.cli.serve import work

    work()


@click.command()
def migrate() -> None:
    """Bring the catalog up to this release. Every command that uses the catalog does so too."""
    from server.collections import library

    print(f"The catalog is up to date. Collections: {len(library.entries())}.")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Write all collections, saved views, edits and groups to one zip FILE."""
    from server.collections.backup import back_up

    print(f"Backed up to {file}. Collections: {back_up(file)}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Overwrite collections of the same names.")
def restore(file: Path, replace: bool) -> None:
    """Bring back what `backup` wrote, into SQLite or Postgres."""
    from server.collections.backup import restore

    print(f"Restored from {file}. Collections: {restore(file, replace)}.")
