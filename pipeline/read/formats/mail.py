"""Read single e-mail messages and mbox files, without their attachments."""

import email
import email.policy
import mailbox
from contextlib import closing
from email.message import EmailMessage

from selectolax.lexbor import LexborHTMLParser

from pipeline.read.encoding import decode
from pipeline.read.markup import text_of
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Columns, Table

MAIL_COLUMNS = Columns("message id", "subject", ("body",), "date")


def read_eml(source: Source, _options: ReadOptions) -> Table:
    return Table.from_records([_record(source.path.read_bytes())], MAIL_COLUMNS)


def read_mbox(source: Source, _options: ReadOptions) -> Table:
    with closing(mailbox.mbox(source.path, create=False)) as box:
        return Table.from_records((_record(box.get_bytes(key)) for key in box.iterkeys()), MAIL_COLUMNS)


def _record(raw: bytes) -> dict[str, str]:
    message = email.message_from_bytes(raw.removeprefix(b"\xef\xbb\xbf"), policy=email.policy.default)
    return {
        "message id": _header(message, "message-id").strip("<> "),
        **{name: _header(message, name) for name in ("subject", "date", "from", "to")},
        "body": _body(message),
    }


def _header(message: EmailMessage, name: str) -> str:
    try:
        return str(message.get(name, ""))
    except Exception:  # the parser fails in many ways on malformed headers, which old mail is full of
        return next((str(value) for key, value in message.raw_items() if key.lower() == name), "")


def _body(message: EmailMessage) -> str:
    part = message.get_body(("plain", "html"))
    payload = part.get_payload(decode=True) if part is not None else None
    if part is None or not isinstance(payload, bytes):
        return ""
    text = decode(payload, part.get_content_charset())
    return text_of(LexborHTMLParser(text)) if part.get_content_subtype() == "html" else text
