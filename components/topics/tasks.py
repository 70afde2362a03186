"""Define what an editor can do to the list. Each task has a form, and turns what was typed in it into a change."""

import base64
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from dash import dcc, html

from components.controls import counted, icon
from components.language_model.proposals import proposal_fields, ticked
from components.topics.fields import Values, choice_field, definition_fields, parts_of, text_field, values_of
from pipeline.coding import changes
from pipeline.coding.topic_list import ListedTopic, Place
from pipeline.core.errors import UserError
from pipeline.query.statements import count_documents
from pipeline.topics.edits import LONGEST_NAME
from server.collections import library
from server.collections.entry import Entry
from server.collections.names import name_for
from server.language_model.names import accepting
from server.links.view import View
from server.topics import sources
from server.topics.lists import Change
from server.topics.teaching import listed

Task = dict[str, Any]
"""It has the `kind`, what its button said (such as the `topic`), what its form noted, and the version `seen`."""

MOST_PARTS = 6
_REPLACES = "A topic that keeps its name keeps what it was taught."


class Unfinished(UserError):
    """The form needs more before there is a change to show."""


@dataclass(frozen=True)
class Form:
    title: str
    fields: list[Any]
    button: str = "Save"
    noted: Task = field(default_factory=dict)
    """What the task must remember until it is saved."""


Proposal = tuple[Change, str]
"""A change, and its summary for the history."""


def _hint(text: str) -> html.P:
    return html.P(text, className="hint")


def _needed(values: Values, part: str, prompt: str) -> str:
    if not (value := str(values.get(part, "")).strip()):
        raise Unfinished(prompt)
    return value


def _new_form(entry: Entry, task: Task) -> Form:
    """The topic may start from a suggestion, or from the search or the selection in a view's `query`."""
    topic, source, noted = ListedTopic(task.get("suggested", "")), "", {}
    if "query" in task:
        view = View.parse(entry.open(), task["query"])
        if {item.key for item in view.filters if item.narrows or view.has_selection} == {"q"}:
            topic = ListedTopic(view.value("q").strip('"').capitalize()[:LONGEST_NAME], search=view.value("q"))
        else:
            noted = {"seeds": sources.topic_of_selection(entry, "", view.chosen()).seeds}
            documents = counted(count_documents(view.collection, view.chosen()), "document")
            source = f"It learns from what you selected in {documents}, and takes in what is like it."
    elif "seeds" in task:
        source = "It learns from a group of similar statements in Other."
    fields = definition_fields(topic, listed(entry))
    return Form("New topic", [_hint(source) if source else None, *fields], "Add the topic", noted)


def _new(entry: Entry, task: Task, values: Values) -> Proposal:
    name = _needed(values, "name", "Give the topic a name to see what it would hold.")
    topic = replace(ListedTopic(**parts_of(values)), seeds=tuple(Place(*seed) for seed in task.get("seeds", [])))
    is_automatic = name == task.get("suggested")
    return sources.or_found(entry, lambda own: changes.adding(own, topic, is_automatic=is_automatic)), f"Added “{name}”"


def _edit_form(entry: Entry, task: Task) -> Form:
    topic_list = listed(entry)
    topic = topic_list.topic(task["topic"])
    return Form(f"Edit “{topic.name}”", definition_fields(topic, topic_list), noted={"before": values_of(topic)})


def _edit(entry: Entry, task: Task, values: Values) -> Proposal:
    """Only the fields that this editor changed are set, so that a colleague's changes to the others stay."""
    changed = {part: value for part, value in values.items() if value != task["before"][part]}
    if not changed:
        raise Unfinished("Change something to see which documents would come and go.")
    name = task["before"]["name"]
    summary = f"Renamed “{name}” to “{changed['name']}”" if list(changed) == ["name"] else f"Edited “{values['name']}”"
    return sources.or_found(entry, lambda own: changes.editing(own, task["topic"], **parts_of(changed))), summary


def _merge_form(entry: Entry, task: Task) -> Form:
    topic_list = listed(entry)
    topic = topic_list.topic(task["topic"])
    others = sorted((each for each in topic_list.topics if each is not topic), key=lambda each: each.name.casefold())
    fields = [
        choice_field("into", "Merge into", {str(each.id): each.name for each in others}),
        _hint("The topic that you choose keeps its name, and takes over this one’s definition, corrections and links."),
    ]
    return Form(f"Merge “{topic.name}”", fields, "Merge")


def _merge(entry: Entry, task: Task, values: Values) -> Proposal:
    ids = task["topic"], int(_needed(values, "into", "Choose the topic to merge it into."))
    source, target = (topic.name for topic in map(listed(entry).topic, ids))
    return sources.or_found(entry, lambda own: changes.merging(own, *ids)), f"Merged “{source}” into “{target}”"


def _split_form(entry: Entry, task: Task) -> Form:
    fields = [
        choice_field("parts", "Split into", {str(count): f"{count} topics" for count in range(2, MOST_PARTS + 1)}, "2"),
        _hint("Its statements are divided by what they say. You can rename the parts afterwards."),
    ]
    return Form(f"Split “{_name(entry, task)}”", fields, "Split")


def _split(entry: Entry, task: Task, values: Values) -> Proposal:
    change = sources.splitting(entry, task["topic"], int(values["parts"]))
    return sources.or_found(entry, change), f"Split “{_name(entry, task)}”"


def _delete_form(entry: Entry, task: Task) -> Form:
    hint = _hint("No document is deleted. Its statements go to the topics that they fit, or else to Other.")
    return Form(f"Delete “{_name(entry, task)}”", [hint], "Delete the topic")


def _delete(entry: Entry, task: Task, _values: Values) -> Proposal:
    return sources.or_found(entry, lambda own: changes.deleting(own, task["topic"])), f"Deleted “{_name(entry, task)}”"


def _name(entry: Entry, task: Task) -> str:
    return listed(entry).topic(task["topic"]).name


def _parent_form(_entry: Entry, task: Task) -> Form:
    hint = _hint("Give it another parent’s name to join the two, or clear the name to leave its topics without one.")
    return Form(f"Rename “{task['name']}”", [text_field("name", "Name", task["name"]), hint])


def _parent(entry: Entry, task: Task, values: Values) -> Proposal:
    change = sources.or_found(entry, lambda own: changes.renaming_parent(own, task["name"], values["name"]))
    return change, f"Renamed the parent “{task['name']}”"


def _found_form(entry: Entry, _task: Task) -> Form:
    hint = _hint("The topics that Textonic found become your list. They then stay through additions and rebuilds.")
    names = html.Ul([html.Li(topic.name) for topic in entry.open().found_topics.visible], className="names")
    return Form("Start from what was found", [hint, names], "Use these topics")


def _found(entry: Entry, _task: Task, _values: Values) -> Proposal:
    return sources.from_found(entry), "Started from the topics that were found"


def _file_form(_entry: Entry, _task: Task) -> Form:
    prompt = [icon("upload"), html.Strong("Choose a spreadsheet, or drop it here"), html.Span(id="topic-file-name")]
    columns = "It needs a column called theme, topic or name. It may have description, parent and examples."
    upload = dcc.Upload(html.Button(prompt, type="button"), id="topic-file", className_active="dragged-over")
    return Form("Topics from a spreadsheet", [upload, _hint(f"{columns} {_REPLACES}")], "Use these topics")


def _file(_entry: Entry, task: Task, _values: Values) -> Proposal:
    if "file" not in task:
        raise Unfinished("Choose a CSV or Excel file to see what its topics would hold.")
    given = Path(task["file"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name_for(given.stem) + given.suffix[:10])
        path.write_bytes(base64.b64decode(task["contents"].partition(",")[2]))
        try:
            return sources.from_file(path), f"Took the topics from {given.name}"
        except UserError as problem:
            raise UserError(str(problem).replace(path.name, given.name)) from None


def _copy_form(entry: Entry, _task: Task) -> Form:
    others = {
        other.name: f"{other.title} ({counted(other.topics, 'topic')})"
        for other in library.entries()
        if other.name != entry.name
    }
    hint = f"Its list is copied, or else the topics that were found in it. {_REPLACES}"
    fields = [choice_field("source", "Collection", others), _hint(hint if others else "There is no other collection.")]
    return Form("Topics from another collection", fields, "Use these topics")


def _copy(_entry: Entry, _task: Task, values: Values) -> Proposal:
    other = library.get(_needed(values, "source", "Choose a collection to see what its topics would hold here."))
    return sources.from_collection(other), f"Copied the topics of “{other.title}”"


def _drop_form(_entry: Entry, _task: Task) -> Form:
    hint = _hint("The map and the reports go back to the topics that Textonic found. Undo brings the list back.")
    return Form("Stop using a list", [hint], "Stop using it")


def _drop(_entry: Entry, _task: Task, _values: Values) -> Proposal:
    return sources.without_list, "Went back to the topics that were found"


def _proposed_form(entry: Entry, task: Task) -> Form:
    return Form("Proposed names and descriptions", proposal_fields(listed(entry), task["answers"]), "Use these")


def _proposed(entry: Entry, task: Task, values: Values) -> Proposal:
    names, descriptions = (ticked(task["answers"], values, part) for part in ("name", "description"))
    if not names and not descriptions:
        raise Unfinished("Tick a name or a description to see what it would change.")
    topics = counted(len(names | descriptions), "topic")
    return accepting(entry, names, descriptions), f"Took a language model’s words for {topics}"


TASKS: dict[str, tuple[Callable[[Entry, Task], Form], Callable[[Entry, Task, Values], Proposal]]] = {
    "new": (_new_form, _new),
    "edit": (_edit_form, _edit),
    "merge": (_merge_form, _merge),
    "split": (_split_form, _split),
    "delete": (_delete_form, _delete),
    "parent": (_parent_form, _parent),
    "found": (_found_form, _found),
    "file": (_file_form, _file),
    "copy": (_copy_form, _copy),
    "drop": (_drop_form, _drop),
    "proposed": (_proposed_form, _proposed),
}
