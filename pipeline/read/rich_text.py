"""Turn the JSON that editors and chat programs store formatted text as into the text that they show.

It reads Atlassian's, ProseMirror's and Contentful's documents, Quill, Draft.js, Editor.js, Slate, Lexical, Notion,
Slack's blocks and Telegram's lists of pieces.
"""

import json
import re
from typing import Any

_CHILDREN = ("root", "content", "children", "blocks", "ops", "elements", "rich_text")
_WORDS = ("plain_text", "text", "insert", "value")
_PIECE_KEYS = {"type", "text", "href", "user_id", "document_id", "language", "collapsed"}
_ROOTS = ("doc", "document", "root", "rich_text")
_BLOCK = re.compile(r"paragraph|heading|item|quote|block|break|section|row|^(?:p|h\d|li)$", re.IGNORECASE)
_OPENING = re.compile(r'\[?\s*(?:"[^\n]*?",\s*)?\{\s*"')


def rich_text(value: object) -> str | None:
    """Return what a parsed JSON value says, or None if it is not formatted text."""
    return re.sub(r"\n{3,}", "\n\n", _said(value)).strip() if _is_rich(value) else None


def from_rich_json(cell: str) -> str:
    """Return what a cell says if it holds formatted text as JSON, and else the cell."""
    if not cell.endswith(("}", "]")) or not _OPENING.match(cell[:2000]):
        return cell
    try:
        text = rich_text(json.loads(cell, strict=False))
    except (ValueError, RecursionError):
        return cell
    # JSON can escape half of a surrogate pair, which cannot be stored.
    return cell if text is None else text.replace("\0", "").encode("utf-8", "replace").decode()


def _is_rich(value: Any) -> bool:
    if isinstance(value, list):
        nodes = [item for item in value if isinstance(item, dict)]
        is_pieces = all(isinstance(item, str | dict) for item in value) and all(map(_is_node, nodes))
        return bool(nodes) and is_pieces
    if not isinstance(value, dict):
        return False
    if value.keys() == {"root"}:
        return _is_rich(value["root"])
    is_draft = "blocks" in value and ("entityMap" in value or value.keys() <= {"time", "blocks", "version"})
    return is_draft or value.keys() == {"ops"} or (_kind(value) in _ROOTS and not value.keys().isdisjoint(_CHILDREN))


def _is_node(node: dict[str, Any]) -> bool:
    """Tell a piece of formatted text from a record, such as a comment with its author and date."""
    if "insert" in node or "plain_text" in node or _kind(node) == "rich_text":
        return True
    is_piece = "text" in node and node.keys() <= _PIECE_KEYS
    is_block = _BLOCK.search(_kind(node)) is not None and not node.keys().isdisjoint(_CHILDREN)
    return "type" in node and (is_piece or is_block)


def _kind(node: dict[str, Any]) -> str:
    return str(node.get("type") or node.get("nodeType") or "")


def _said(node: Any) -> str:
    if isinstance(node, list):
        return "".join(map(_said, node))
    if not isinstance(node, dict):
        return node if isinstance(node, str) else ""
    # A mention keeps its words among its attributes, and Editor.js keeps all of them as data.
    holders = [part for part in (node, node.get("attrs"), node.get("data")) if isinstance(part, dict)]
    words = next((holder[key] for holder in holders for key in _WORDS if isinstance(holder.get(key), str)), "")
    inner = words or "".join(_said(node[key]) for key in _CHILDREN if key in node)
    is_block = "depth" in node or _BLOCK.search(_kind(node))
    return f"{inner}\n" if is_block and not inner.endswith("\n") else inner
