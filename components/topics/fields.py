"""Make the fields of the dialog's forms, and turn a topic into their values and back."""

import re
from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, State, ctx, html

from components.controls import labelled, select_options
from pipeline.coding.changes import LONGEST_TEXT
from pipeline.coding.topic_list import ListedTopic, TopicList
from pipeline.topics.edits import LONGEST_NAME

FIELDS = State({"topic-field": ALL}, "value")
Values = dict[str, Any]
"""What is in each field, by its name."""

_SEPARATORS = {"always": ", ", "never": ", ", "examples": "\n"}
_TEXTS = ("name", "description", "parent", "search")


def typed_values() -> Values:
    """Return the form's values, in a callback whose first state is FIELDS."""
    return {field["id"]["topic-field"]: field.get("value") or "" for field in ctx.states_list[0]}


def values_of(topic: ListedTopic) -> Values:
    phrases = {part: separator.join(getattr(topic, part)) for part, separator in _SEPARATORS.items()}
    return {part: getattr(topic, part) for part in _TEXTS} | phrases | {"hidden": topic.hidden or ""}


def parts_of(values: Values) -> dict[str, Any]:
    """Return the fields of a `ListedTopic` that some of the form's values stand for."""

    def read(part: str, value: Any) -> Any:
        if part in _SEPARATORS:
            return tuple(re.split("\n" if part == "examples" else "[,;]", value))
        return bool(value) if part == "hidden" else value

    return {part: read(part, value) for part, value in values.items()}


def text_field(part: str, label: str, value: str, longest: int | None = LONGEST_NAME, **options: Any) -> html.Label:
    return labelled(
        label, dbc.Input(id={"topic-field": part}, value=value, maxlength=longest, autocomplete="off", **options)
    )


def choice_field(part: str, label: str, choices: dict[str, str], value: str = "") -> html.Label:
    return labelled(label, dbc.Select(select_options(choices), value, id={"topic-field": part}, placeholder="Choose…"))


def definition_fields(topic: ListedTopic, topic_list: TopicList) -> list[Any]:
    values = values_of(topic)

    def lines(part: str, label: str, placeholder: str) -> html.Label:
        return labelled(
            label, dbc.Textarea(id={"topic-field": part}, value=values[part], rows=2, placeholder=placeholder)
        )

    parents = dict.fromkeys(each.parent for each in topic_list.topics if each.parent)
    named = [
        text_field("name", "Name", topic.name),
        text_field("parent", "Parent", topic.parent, list="topic-parents", placeholder="None"),
    ]
    words = [
        text_field("always", "Always, with these words", values["always"], None, placeholder="refund, reimburs*"),
        text_field("never", "Never, with these words", values["never"], None, placeholder="tax refund"),
    ]
    hide = dbc.Checkbox(id={"topic-field": "hidden"}, value=topic.hidden)
    return [
        html.Div(named, className="pair"),
        html.Datalist([html.Option(value=name) for name in parents], id="topic-parents"),
        lines("description", "Description", "What belongs here, in a few plain words"),
        lines("examples", "Examples, one a line", "Something that a customer might say"),
        html.Div(words, className="pair"),
        text_field(
            "search", "Everything that this search finds", topic.search, LONGEST_TEXT, placeholder="late AND parcel"
        ),
        html.Label([hide, "Hide it from the map and the reports"], className="tick") if topic.id else None,
    ]
