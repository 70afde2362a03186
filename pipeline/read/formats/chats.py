"""Read the messages in the exports of Slack, Telegram, Messenger, Instagram and X."""

import contextlib
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from selectolax.lexbor import LexborHTMLParser

from pipeline.read.formats.messages import Message, message_table
from pipeline.read.table import Table

Record = dict[str, Any]

_SLACK_NOTICE = re.compile(r"(channel|group)_|(un)?pinned_item|bot_(add|remove)|tombstone|reminder_add|message_deleted")
_SLACK_LINK = re.compile(r"<(?:([@#])|!|mailto:|tel:|(?=https?:))([^<>|]+)(?:\|([^<>]*))?>")


def chat_table(export: Any, folder: str) -> Table | None:
    """Read parsed JSON that is an app's export, and return None for any other. Slack's `folder` is the channel."""
    if isinstance(export, list):
        if _are_slack_messages(export):
            return message_table(_slack(record, folder) for record in export)
        for kind in ("tweet", "dmConversation"):
            if _all_have(export, kind) and all(len(each) == 1 and isinstance(each[kind], dict) for each in export):
                return message_table(message for record in export for message in _x(record)) or None
    elif isinstance(export, dict):
        messages = export.get("messages")
        is_encrypted_chat = "threadName" in export and _all_have(messages, "senderName", "timestamp")
        if is_encrypted_chat or _all_have(messages, "sender_name", "timestamp_ms"):
            return message_table(_messenger(export))
        if _are_slack_messages(messages):
            return chat_table(messages, folder)
        if chats := _telegram_chats(export):
            return message_table(message for chat in chats for message in _telegram(chat))
    return None


def telegram_page(page: LexborHTMLParser) -> Table:
    """Read Telegram's HTML export. A run of messages from one sender names them once."""

    def messages() -> Iterator[Message]:
        heading, sender = page.css_first(".page_header .text"), ""
        for line_break in page.css("br"):
            line_break.insert_before("\n")
        for body in page.css(".message.default > .body"):
            parts = {part.attributes.get("class"): part for part in body.iter()}
            sender = parts["from_name"].text() if "from_name" in parts else sender
            text, date = body.css_first(".text"), body.css_first(".date")
            sent = (date.attributes.get("title") or "").partition(" UTC")[0] if date else ""
            yield Message(text.text() if text else "", sent, sender, heading.text() if heading else "")

    return message_table(messages())


def _all_have(records: object, *keys: str) -> bool:
    if not isinstance(records, list) or not records:
        return False
    return all(isinstance(record, dict) and all(key in record for key in keys) for record in records)


def _are_slack_messages(records: Any) -> bool:
    return _all_have(records, "ts", "type") and all(
        record["type"] == "message" and re.fullmatch(r"\d{9,10}\.\d+", str(record["ts"])) for record in records
    )


def _moment(seconds: float) -> str:
    return datetime.fromtimestamp(int(seconds), UTC).replace(tzinfo=None).isoformat()


def _slack(record: Record, channel: str) -> Message:
    if _SLACK_NOTICE.match(record.get("subtype") or ""):
        return Message("")
    # An integration that posts reviews or tickets puts its words in attachments. A link's preview is not the writer's.
    attached = (each.get("text") for each in record.get("attachments") or () if "from_url" not in each)
    text = record.get("text") or "\n\n".join(filter(None, attached))
    text = _SLACK_LINK.sub(lambda link: f"{link[1] or ''}{link[3] or link[2]}", text)
    sender = (record.get("user_profile") or {}).get("real_name") or record.get("username") or record.get("user")
    return Message(text, _moment(float(record["ts"])), sender, channel, record["ts"])


def _telegram_chats(export: Record) -> list[Record]:
    """Return the one chat of a chat's export, or all those of an account's."""
    lists = (export.get(name) for name in ("chats", "left_chats"))
    chats = [export, *(chat for each in lists if isinstance(each, dict) for chat in each.get("list", ()))]
    return [
        chat
        for chat in chats
        if isinstance(chat, dict) and _all_have(chat.get("messages"), "id", "type", "date")
        if chat["messages"][0]["type"] in ("message", "service")
        if any("text" in record for record in chat["messages"])
    ]


def _telegram(chat: Record) -> Iterator[Message]:
    for record in chat["messages"]:
        pieces = record.get("text") or "" if record["type"] == "message" else ""
        if isinstance(pieces, list):  # formatted words are objects among the plain ones
            pieces = "".join(piece if isinstance(piece, str) else piece.get("text", "") for piece in pieces)
        identity = f"{chat.get('id') or chat.get('name')}/{record['id']}"
        yield Message(pieces, record["date"], record.get("from"), chat.get("name"), identity)


def _messenger(export: Record) -> Iterator[Message]:
    chat = _from_bytes(export.get("title") or export.get("threadName"))
    for record in export["messages"]:
        is_notice = "call_duration" in record or "users" in record or record.get("is_unsent") or record.get("isUnsent")
        text = "" if is_notice else _from_bytes(record.get("content") or record.get("text"))
        sent = _moment(record.get("timestamp_ms", record.get("timestamp")) / 1000)
        yield Message(text, sent, _from_bytes(record.get("sender_name") or record.get("senderName")), chat)


def _from_bytes(text: str | None) -> str:
    """Undo the way that Meta's downloads write each UTF-8 byte as a character."""
    with contextlib.suppress(UnicodeError):
        return (text or "").encode("latin-1").decode()
    return text or ""


def _x(record: Record) -> Iterator[Message]:
    if post := record.get("tweet"):
        counts = {"likes": post.get("favorite_count"), "reposts": post.get("retweet_count")}
        others = counts | {"language": post.get("lang"), "reply to": post.get("in_reply_to_screen_name")}
        text = post.get("full_text") or post.get("text") or ""
        yield Message(text, post.get("created_at"), id=post.get("id_str") or post.get("id"), others=others)
    conversation = record.get("dmConversation") or {}
    for event in conversation.get("messages", ()):
        sent = event.get("messageCreate", {})
        chat = conversation.get("conversationId")
        yield Message(sent.get("text", ""), sent.get("createdAt"), sent.get("senderId"), chat, sent.get("id"))
