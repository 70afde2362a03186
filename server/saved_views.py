"""Views that someone has named, each with a note and a short link."""

import secrets
import time
from dataclasses import asdict, dataclass

from pipeline.errors import UserError
from server.catalog import transaction, views

LONGEST_NAME, LONGEST_NOTE = 100, 2000
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that is misread as another
_SLUG_LENGTH = 9


@dataclass(frozen=True)
class SavedView:
    slug: str
    collection: str
    name: str
    note: str
    query: str
    created: float

    @property
    def link(self) -> str:
        return f"/v/{self.slug}"


def save(collection: str, name: str, note: str, query: str) -> SavedView:
    if not name.strip():
        raise UserError("A saved view needs a name.")
    if len(name) > LONGEST_NAME or len(note) > LONGEST_NOTE:
        raise UserError(f"A name can have up to {LONGEST_NAME} characters, and a note up to {LONGEST_NOTE:,}.")
    slug = "".join(secrets.choice(_LETTERS) for _ in range(_SLUG_LENGTH))
    view = SavedView(slug, collection, name.strip(), note.strip(), query, time.time())
    with transaction() as catalog:
        catalog.execute(views.insert().values(asdict(view)))
    return view


def find(slug: str) -> SavedView | None:
    with transaction() as catalog:
        row = catalog.execute(views.select().where(views.c.slug == slug)).first()
    return SavedView(*row) if row else None


def of_collection(collection: str) -> list[SavedView]:
    newest_first = views.select().where(views.c.collection == collection).order_by(views.c.created.desc())
    with transaction() as catalog:
        return [SavedView(*row) for row in catalog.execute(newest_first)]


def delete(collection: str, slug: str) -> None:
    with transaction() as catalog:
        catalog.execute(views.delete().where(views.c.slug == slug, views.c.collection == collection))
