"""Show what a change would do to each topic: its documents before and after, with some that come and some that go."""

from typing import TYPE_CHECKING, Any

from dash import html

from components.controls import counted
from components.overview.panel import empty
from pipeline.core.arrays import Ints
from pipeline.query.statements import quotes
from pipeline.store.collection import Collection
from pipeline.text.snippets import opening
from server.collections.entry import Entry
from server.topics import lists

if TYPE_CHECKING:
    from pipeline.coding.effects import Effect

QUOTES = 5
LONGEST_QUOTE = 160  # characters


def effects_of(entry: Entry, change: lists.Change, first: int | None) -> list[Any]:
    """`first` is the id of the topic that is being changed, which leads the others."""
    before = lists.current(entry)
    after = change(before)
    effects = sorted(lists.preview(entry, lambda _before: after), key=lambda effect: effect.topic != first)
    if not effects:
        return [empty("No document changes its topics.")]
    collection = entry.as_built()
    kept = {*after.ids, after.other} if after.topics else {effect.topic for effect in effects if effect.after}
    known = {*before.ids, before.other} if before.topics else {effect.topic for effect in effects if effect.before}
    gone = [effect for effect in effects if effect.topic not in kept]
    if len(gone) > 1:  # a whole list is being replaced
        effects = [effect for effect in effects if effect.topic in kept]
    rows = [
        _effect(
            collection, effect, "New" if effect.topic not in known else "" if effect.topic in kept else "Goes", not at
        )
        for at, effect in enumerate(effects)
    ]
    names = ", ".join(effect.name for effect in gone)
    return [*rows, html.P(f"{len(gone)} topics go: {names}.", className="hint") if len(gone) > 1 else None]


def _effect(collection: Collection, effect: "Effect", tag: str, is_open: bool) -> html.Details:
    after = counted(effect.after, "document")
    summary = [
        html.Strong(effect.name),
        html.Small(tag) if tag else None,
        html.Span(after if tag == "New" else f"{effect.before:,} → {after}"),
    ]
    moves = [*_moves(collection, effect.coming, "Coming"), *_moves(collection, effect.going, "Going")]
    nothing = empty("No document has it. A description, examples or words may help.")
    return html.Details([html.Summary(summary), *(moves or [nothing])], open=is_open, key=f"{effect.topic} {is_open}")


def _moves(collection: Collection, rows: Ints, direction: str) -> list[Any]:
    if not len(rows):
        return []
    sample = [html.Li(html.Q(opening(text, LONGEST_QUOTE), dir="auto")) for text in quotes(collection, rows[:QUOTES])]
    some = f", with {QUOTES} picked at random" if len(rows) > QUOTES else ""
    return [
        html.H4(f"{direction}: {counted(len(rows), 'document')}{some}"),
        html.Ul(sample, className=direction.lower()),
    ]
