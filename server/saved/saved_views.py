"""Store the views that someone has named, each with a note and a short link."""

import secrets
import time
from dataclasses import asdict, dataclass

from pipeline.core.errors import UserError
from server.catalog import transaction
from server.catalog.tables import views

LONGEST_NAME, LONGEST_NOTE = 100, 2000
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that is misread as another
_SLUG_LENGTH = 9
_TOKEN_BYTES = 24


@dataclass(frozen=True)
class SavedView:
    slug: str
    collection: str
    name: str
    note: str
    query: str
    created: float
    token: str = ""
    """The secret in its public link. It is empty unless the view is public."""

    @property
    def link(self) -> str:
        return f"/v/{self.slug}"

    @property
    def public_link(self) -> str:
        return self.token and f"/p/{self.token}"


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
    return next(iter(_select(slug=slug)), None)


def with_token(token: str) -> SavedView | None:
    return next(iter(_select(token=token)), None) if token.isprintable() and token else None


def of_collection(collection: str) -> list[SavedView]:
    return _select(collection=collection)


def set_public(collection: str, slug: str, is_public: bool) -> None:
    """Give a view a new public link, or revoke the one it has."""
    token = secrets.token_urlsafe(_TOKEN_BYTES) if is_public else ""
    with transaction() as catalog:
        catalog.execute(views.update().filter_by(slug=slug, collection=collection).values(token=token))


def _select(**wanted: str) -> list[SavedView]:
    newest_first = views.select().filter_by(**wanted).order_by(views.c.created.desc())
    with transaction() as catalog:
        return [SavedView(**row) for row in catalog.execute(newest_first).mappings()]


def delete(collection: str, slug: str) -> None:
    with transaction() as catalog:
        catalog.execute(views.delete().where(views.c.slug == slug, views.c.collection == collection))
