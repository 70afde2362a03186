"""Put into words what `inspect` found and what `build` made."""

from typing import Any

from pipeline.query.statements import count_documents
from pipeline.read.corpus import Corpus
from pipeline.store.collection import Collection

_DOTS = {"document": "a whole document", "statement": "a statement: a sentence or clause with one subject"}


def describe_preview(found: dict[str, Any], corpus: Corpus) -> str:
    """Format the result of `preview`."""
    span = f", from {found['first_date']} to {found['last_date']}" if found["dated"] else ""
    lists = {"text": found["columns"]["text"], "tree": corpus.read_with.columns.hierarchy, "filters": corpus.filters}
    columns = found["columns"] | {role: ", ".join(names) for role, names in lists.items()}
    lines = [
        f"Documents  {found['records']:,}",
        f"Dated      {found['dated']:,}{span}",
        f"Language   {found['language']}",
        f"Unit       {found['unit']}",
        "Columns",
        *(f"  {role:<8} {name or '(none)'}" for role, name in columns.items()),
        *describe_guesses(found["guesses"]),
    ]
    return "\n".join(lines)


def describe_guesses(guesses: list[str]) -> list[str]:
    """Return lines that list the guesses, and say how to change them."""
    how = "Guessed (to change: --text, --date, --date-order, --title, --id, --hierarchy, --score)"
    return [how, *(f"  {guess}" for guess in guesses)] if guesses else []


def describe_build(collection: Collection) -> str:
    """Say what a dot is, what placed the dots, which score was chosen, and what is not on the map."""
    method = collection.method
    lines = [f"A dot is {_DOTS[method.unit]}."]
    if method.unit == "statement":
        lines[0] += f" The map has {collection.mapped.sum():,} statements."
    lines.append(f"Dots are placed by {_similarity(collection)}.")
    if method.options.score:
        lines.append(f"The score is the column “{method.score}”.")
    if unmapped := len(collection) - count_documents(collection, collection.mapped):
        lines.append(f"Not on the map: {unmapped:,}. The export and the Explore page give each one's reason.")
    return "\n".join(lines)


def _similarity(collection: Collection) -> str:
    method = collection.method
    if method.sentence_model:
        return f"meaning, with the model {method.sentence_model}"
    if method.options.similarity == "entities":
        return "the entities that they share"
    return "their colours and textures" if collection.has_pictures else "their words"
