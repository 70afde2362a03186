"""Show a model's proposals as a form in the Topics page's dialog, and turn the ticked ones into a change."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from components.topics.fields import Values
from pipeline.coding.topic_list import TopicList

Answer = dict[str, Any]
"""It has a `topic`'s id, and either a `name` and a `description`, or the `problem` that kept them back."""

NAMED_FAILURES = 3


def proposal_fields(topic_list: TopicList, answers: list[Answer]) -> list[Any]:
    """At first, only a name that replaces an automatic one is ticked, as that moves no document."""
    taken = {topic.name.casefold() for topic in topic_list.topics}
    proposals, failed = [], dict[str, list[str]]()
    for answer in (each for each in answers if each["topic"] in topic_list.ids):
        topic = topic_list.topic(answer["topic"])
        if "problem" in answer:
            failed.setdefault(answer["problem"], []).append(topic.name)
            continue
        name = answer["name"]
        if name.casefold() == topic.name.casefold():
            naming: Any = html.P("The model gave it the same name.")
        elif name.casefold() in taken:
            naming = html.P(f"The name stays, as “{name}” is another topic’s.")
        else:
            naming = _tick(answer, "name", html.Strong(name), topic.name in topic_list.automatic)
            taken.add(name.casefold())
        description = answer["description"]
        describing = _tick(answer, "description", description, False) if description else None
        proposals.append(html.Fieldset([html.Legend(topic.name), naming, describing]))
    problems = [
        html.P(f"Left as before: {_some(names)}. {problem}", className="text-danger-emphasis")
        for problem, names in failed.items()
    ]
    hint = "Written by a model, which may be wrong. A description, if you tick it, changes which documents belong."
    return [html.P(hint, className="hint"), html.Div([*problems, *proposals], className="proposals")]


def ticked(answers: list[Answer], values: Values, part: str) -> dict[int, str]:
    """Return the ticked proposals for a `part`, which is "name" or "description", by their topics' ids."""
    return {answer["topic"]: answer[part] for answer in answers if values.get(f"{part} {answer['topic']}")}


def _some(names: list[str]) -> str:
    rest = len(names) - NAMED_FAILURES
    return ", ".join(names[:NAMED_FAILURES]) + (f" and {rest} more" if rest > 0 else "")


def _tick(answer: Answer, part: str, words: Any, is_ticked: bool) -> html.Label:
    box = dbc.Checkbox(id={"topic-field": f"{part} {answer['topic']}"}, value=is_ticked)
    return html.Label([box, html.Span(words, dir="auto")], className="tick")
