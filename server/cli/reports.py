"""Define the commands that print what a collection holds, and what was found in it."""

import sys

import click

from pipeline.core.errors import UserError
from server.cli.flags import json_output
from server.cli.terminal import json_text


@click.command()
@click.argument("name")
@click.option("--period", metavar="P", help="Only this period's frame, such as 2024-03.")
@click.option("--topic", "topics", metavar="ID", multiple=True, help="Only what is in this topic. May be repeated.")
@click.option("--mentions", is_flag=True, help="One row for each statement, not for each document.")
def export(name: str, period: str | None, topics: tuple[str, ...], mentions: bool) -> None:
    """Print the collection NAME as CSV, with each document's place, topics and sentiment."""
    from pipeline.export.rows import csv_lines
    from server.collections import library
    from server.queries.exporting import export_table

    sys.stdout.writelines(csv_lines(export_table(library.get(name), period, topics, mentions)))


@click.command()
@click.argument("name")
@json_output
def topics(name: str, as_json: bool) -> None:
    """Print the topics of the collection NAME as CSV, with their keywords and typical quotes."""
    from pipeline.export.rows import csv_lines
    from pipeline.export.topics import topic_summaries
    from server.collections import library
    from server.topics.sources import list_rows

    entry = library.get(name)
    if as_json:
        print(json_text({"topics": topic_summaries(entry.open())}))
    else:
        sys.stdout.writelines(csv_lines(list_rows(entry)))


@click.command()
@click.argument("name")
@click.argument("before", metavar="FROM")
@click.argument("after", metavar="TO")
@click.option("--by", metavar="COL", help="Compare two values of this column instead of two periods.")
@json_output
def changes(name: str, before: str, after: str, by: str | None, as_json: bool) -> None:
    """Say which topics changed between two periods, or two ranges such as 2020..2022 or 2015-12-13..2016-01-31."""
    from pipeline.query.changes.ranges import read_range
    from pipeline.query.changes.report import report_as_json, report_as_text
    from server.collections import library
    from server.links.view import View
    from server.queries.comparison import comparison_of

    collection = library.get(name).open()
    if not by:
        read_range(collection.timeline, before)  # it says best what is wrong with the dates
    sides = {"by": f"is.{by}" if by else "period", "before": before, "after": after}
    comparison = comparison_of(View(collection, settings=sides))
    print(json_text(report_as_json(comparison)) if as_json else report_as_text(comparison))


@click.command()
@click.argument("name")
@json_output
def findings(name: str, as_json: bool) -> None:
    """Say what happened in the collection NAME over its whole timeline, the most notable first."""
    from server.collections import library
    from server.links.view import View
    from server.queries.finding_report import findings_as_json, findings_as_text

    view = View(library.get(name).open())
    print(json_text(findings_as_json(name, view)) if as_json else findings_as_text(name, view))


@click.command()
@click.argument("name")
@click.argument("sides", metavar="[FROM TO]", nargs=-1)
@click.option("--by", metavar="COL", help="FROM and TO are two values of this column instead of two periods.")
@json_output
def drivers(name: str, sides: tuple[str, ...], by: str | None, as_json: bool) -> None:
    """Say what each topic does to the score of the collection NAME, or to its change between FROM and TO."""
    from pipeline.drivers.report import drivers_as_json, drivers_as_text
    from server.collections import library
    from server.links.view import View
    from server.queries.drivers import complaints_by_group, drivers_of, score_change_between

    if len(sides) != 2 and (sides or by):
        raise UserError(f"Give both FROM and TO, as in `textonic drivers {name} 2023 2024`, or neither.")
    view = View(library.get(name).open())
    compared = score_change_between(view.collection, sides[0], sides[1], by) if sides else None
    found = drivers_of(view)
    if as_json:
        print(json_text(drivers_as_json(found, compared)))
    else:
        print(drivers_as_text(found, complaints_by_group(view), compared))
