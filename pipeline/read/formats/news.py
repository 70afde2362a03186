"""Cut a download from Nexis or Factiva, in whatever format it was saved, into its articles."""

import re
from itertools import pairwise

from pipeline.read.dates import is_date
from pipeline.read.table import Columns, Table

Article = dict[str, str]

_COLUMNS = Columns("", "title", ("body",), "date")
_HEADER_LINES = 25
_NEXIS_BREAK = re.compile(
    r"^[ \t]*(?:End of Document|Ende des Dokuments|Fin du document|Einde van document|\d+ of \d+ DOCUMENTS?)[ \t]*$",
    re.MULTILINE,
)
_NEXIS_FIELD = re.compile(r"(section|length|byline|dateline|highlight|rubrik|länge|rubrique|longueur):\s*(.*)", re.I)
_NEXIS_END = re.compile(r"Classification$|Graphic$|(?:Load-Date|LOAD-DATE|LANGUAGE|GRAPHIC):")
_FACTIVA_BREAK = re.compile(r"^[ \t]*(?:AN\s+)?Do[ck]umento? [A-Za-z0-9]{6,10}\d{8}[a-z0-9]{8,10}[ \t]*$", re.MULTILINE)
_FACTIVA_TAG = re.compile(r"(SE|HD|BY|CR|WC|PD|ET|SN|SC|ED|PG|VOL|LA|CY|LP|TD|RF|CO|IN|NS|RE|IPC|IPD|PUB|ART)(?:\s+|$)")
_WORD_COUNT = re.compile(r"\d[\d,.\s]* (?:words|Wörter|mots|palabras|parole|palavras|woorden)")
_COPYRIGHT = re.compile(r"copyright|©|\(c\)|.*all rights reserved", re.IGNORECASE)
_PAGE_NUMBER = re.compile(r"Page \d+ of \d+(?: ©.*Factiva.*)?")
_DAY = re.compile(r"[^\W\d]{3,}\.? \d\d?, \d{4}|\d\d?\.?(?: de)? [^\W\d]{3,}\.?(?: de)? \d{4}")


def news_table(text: str) -> Table | None:
    """Return a row for each article, or None if the text is not such a download."""
    for pattern, read_article in ((_NEXIS_BREAK, _nexis), (_FACTIVA_BREAK, _factiva)):
        parts = [lines for part in pattern.split(text) if (lines := _lines(part))] if pattern.search(text) else []
        articles = [read_article(lines) for lines in parts]
        if parts and 2 * sum(map(bool, articles)) >= len(parts):
            # What has no header is a cover page or a search summary at either end, and an article anywhere else.
            records = [
                article or {"title": lines[0], "body": "\n\n".join(lines[1:])}
                for index, (article, lines) in enumerate(zip(articles, parts, strict=True))
                if article or 0 < index < len(parts) - 1
            ]
            table = Table.from_records(records, _COLUMNS)
            table.cells = {name: cells for name, cells in table.cells.items() if any(cells) or name == "body"}
            return table
    return None


def _lines(part: str) -> list[str]:
    return [line for raw in part.split("\n") if (line := " ".join(raw.split())) and not _PAGE_NUMBER.fullmatch(line)]


def _day_in(line: str) -> str:
    found = _DAY.search(line) if len(line) < 80 else None
    return found[0] if found and is_date(found[0]) else ""


def _paragraphs(lines: list[str]) -> str:
    """Join lines into paragraphs. One that stops in mid-sentence was only wrapped."""
    return "".join(f"{line} " if len(line) > 40 and line[-1] not in '.:!?”"' else f"{line}\n\n" for line in lines)


def _nexis(lines: list[str]) -> Article | None:
    """Read the headline, source, date and fields above "Body". Older downloads put the headline below the date."""
    fields = [index for index, line in enumerate(lines) if _NEXIS_FIELD.match(line)]
    has_label = "Body" in lines
    header_end = lines.index("Body") if has_label else max((i for i in fields if i < _HEADER_LINES), default=0)
    first_field = min(
        (index for index in fields if header_end - _HEADER_LINES < index < header_end), default=header_end
    )
    above = range(first_field)  # searched from the side away from the headline, which may name a date too
    dated = next((index for index in (reversed(above) if has_label else above) if _day_in(lines[index])), None)
    if dated is None:
        return None
    if has_label:  # a cover page may come before the first headline
        title = " ".join(lines[0 if dated < 5 else dated - 2 : max(0, dated - 1)])
    else:
        title = " ".join(line for line in lines[dated + 1 : first_field] if not line.endswith("Edition"))
    end = next((index for index in range(header_end, len(lines)) if _NEXIS_END.match(lines[index])), len(lines))
    found = {match[1].lower(): match[2] for match in map(_NEXIS_FIELD.match, lines[dated : header_end + 1]) if match}
    return {
        "title": title,
        "body": _paragraphs(lines[header_end + 1 : end]),
        "date": _day_in(lines[dated]),
        "publication": lines[dated - 1] if dated else "",
        "section": found.get("section", "").partition(";")[0],
        "author": found.get("byline", ""),
    }


def _factiva(lines: list[str]) -> Article | None:
    """Read the headline above the word count, the date and source below it, and the text after the copyright."""
    if {"HD", "PD"} <= {line.partition(" ")[0] for line in lines}:
        return _tagged_factiva(lines)
    pairs = enumerate(pairwise(lines))
    counted = next((index for index, (line, below) in pairs if _WORD_COUNT.fullmatch(line) and _day_in(below)), None)
    if counted is None:
        return None
    above, below = lines[max(0, counted - 4) : counted], lines[counted + 2 :]
    author = next((line for line in above[1:] if re.match(r"(By|Von|Par|Por) ", line)), "")
    source = next((line for line in below if not re.match(r"\d\d?:\d\d", line)), "")
    # With no copyright line, the text begins after the source, its code and the language.
    start = next((index for index, line in enumerate(below[:10]) if _COPYRIGHT.match(line)), None)
    if start is None:
        start = next((index for index, line in enumerate(below) if index and len(line.split()) > 3), len(below)) - 1
    return {
        "title": max((line for line in above if line != author), key=len, default=""),
        "body": _paragraphs(below[start + 1 :]),
        "date": _day_in(lines[counted + 1]),
        "publication": source,
        "author": author.partition(" ")[2],
    }


def _tagged_factiva(lines: list[str]) -> Article:
    fields: dict[str, list[str]] = {}
    tag = ""
    for line in lines:
        if (match := _FACTIVA_TAG.match(line)) and match[1] not in fields:
            tag, line = match[1], line[match.end() :]
        fields.setdefault(tag, []).extend(filter(None, [line]))
    names = {"HD": "title", "PD": "date", "SN": "publication", "SE": "section", "BY": "author"}
    body = _paragraphs(fields.get("LP", []) + fields.get("TD", []))
    return {name: " ".join(fields.get(tag, ())) for tag, name in names.items()} | {"body": body}
