"""Read an Outlook message, without its attachments."""

from oxmsg import Message
from selectolax.lexbor import LexborHTMLParser

from pipeline.read.formats.mail import MAIL_COLUMNS
from pipeline.read.markup import text_of
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table

_MESSAGE_ID, _SHOWN_RECIPIENTS, _DELIVERED = 0x1035, 0x0E04, 0x0E06  # MAPI property ids


def read_msg(source: Source, _options: ReadOptions) -> Table:
    message = Message.load(str(source.path))
    properties = message.properties
    record = {
        "message id": (properties.str_prop_value(_MESSAGE_ID) or "").strip("<> \0"),
        "subject": message.subject,
        "date": message.sent_date or properties.date_prop_value(_DELIVERED),
        "from": message.sender,
        "to": properties.str_prop_value(_SHOWN_RECIPIENTS),
        "body": message.body or text_of(LexborHTMLParser(message.html_body or "")),
    }
    return Table.from_records([record], MAIL_COLUMNS)
