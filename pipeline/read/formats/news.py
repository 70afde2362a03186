"""Cut a download from Nexis or Factiva, in whatever format it was saved, into its articles."""

import re
from itertools import pairwise

from pipeline.read.dates import is_date
from pipeline.read.options import ReadOptions
from pipeline.read.table import Columns, Table

Article = dict[str, str]

_COLUMNS = Columns("", "title", ("body",), "date")
_HEADER_LINES = 25
_NEXIS_BREAK = re.compile(r"^\s?[ \t]*(?:End of Document|Ende des Dokuments|Fin du document)[ \t]*$", re.MULTILINE)
_OLDER_NEXIS_BREAK = re.compile(r"^\s?[ \t]*(?:\d+ of \d+ DOCUMENTS?|Dokument \d+ von \d+)[ \t]*$", re.MULTILINE)
_NEXIS_FIELD = re.compile(
    r"(headline|section|length|byline|dateline|highlight|body|rubrik|länge|autor|rubrique|longueur):\s*(.*)", re.I
)
_NEXIS_END = re.compile(r"Classification$|Graphic$|(?:Load-Date|LOAD-DATE|LANGUAGE|GRAPHIC):")
_FACTIVA_BREAK = re.compile(r"^[ \t]*(?:AN\s+)?Do[ck]umento? (?=\w*\d{6})\w{12,30}[ \t]*$", re.MULTILINE)
_FACTIVA_TAG = re.compile(r"(SE|HD|BY|CR|WC|PD|ET|SN|SC|ED|PG|VOL|LA|CY|LP|TD)(?:\s+|$)")
# A paragraph may begin with "IN" or "BY", so once the text has begun a tag needs the form of its value too.
_FACTIVA_LATER_TAG = re.compile(r"(TD|RF|CT|ART|IPD|PUB|(?:CO|IN|NS|RE|IPC)(?=$| \S+ :))(?:\s+|$)")
_WORD_COUNT = re.compile(r"\d[\d,.\s]* (?:words|Wörter|mots|palabras|parole|palavras|woorden)")
_COPYRIGHT = re.compile(r"copyright|©|\(c\)|.*all rights reserved", re.IGNORECASE)
_PAGE_NUMBER = re.compile(r"Page \d+ of \d+(?: ©.*Factiva.*)?")
_DAY = re.compile(r"[^\W\d]{3,}\.? \d\d?, \d{4}|\d\d?\.?(?: de)? [^\W\d]{3,}\.?(?: de)? \d{4}")


def news_table(text: str, options: ReadOptions) -> Table | None:
    """Return a row for each article, or None if the text is not such a download or is to stay whole."""
    layouts = [(_NEXIS_BREAK, _nexis), (_OLDER_NEXIS_BREAK, _older_nexis), (_FACTIVA_BREAK, _factiva)]
    for pattern, read_article in layouts if options.lines is not False else ():
        parts = [lines for part in pattern.split(text) if (lines := _lines(part))] if pattern.search(text) else []
        articles = [read_article(lines) for lines in parts]
        if parts and 2 * sum(map(bool, articles)) >= len(parts):
            return _table(articles, parts)
    return None


def _table(articles: list[Article | None], parts: list[list[str]]) -> Table:
    """Make the table. A part with no header is a cover or a search summary at either end, and else an article."""
    records, warnings = [], []
    for index, (article, lines) in enumerate(zip(articles, parts, strict=True)):
        if article or 0 < index < len(parts) - 1:
            records.append(article or {"title": lines[0], "body": _paragraphs(lines[1:])})
        else:
            warnings.append(f"Left out a part that is no article: “{' '.join(lines)[:80]}”.")
    table = Table.from_records(records, _COLUMNS)
    table.cells = {name: cells for name, cells in table.cells.items() if any(cells) or name == "body"}
    table.warnings = warnings
    return table


def _lines(part: str) -> list[str]:
    return [line for raw in part.split("\n") if (line := " ".join(raw.split())) and not _PAGE_NUMBER.fullmatch(line)]


def _day_in(line: str) -> str:
    found = _DAY.search(line) if len(line) < 80 else None
    return found[0] if found and is_date(found[0]) else ""


def _paragraphs(lines: list[str]) -> str:
    """Join lines into paragraphs. One that stops in mid-sentence was only wrapped."""
    return "".join(f"{line} " if len(line) > 40 and line[-1] not in '.:!?”"' else f"{line}\n\n" for line in lines)


def _nexis(lines: list[str]) -> Article | None:
    """Read the headline, the source and the date, which stand above the copyright, the fields and "Body"."""
    label = lines.index("Body") if "Body" in lines else None
    near = range(max(0, label - _HEADER_LINES), label) if label else range(min(len(lines), _HEADER_LINES // 2))
    about = [index for index in near if _NEXIS_FIELD.match(lines[index]) or _COPYRIGHT.match(lines[index])]
    if not about or about[0] < 2:
        return None
    # A magazine's date may be only a season. The search goes upwards, because the headline may name a date too.
    dated = next((index for index in range(about[0] - 1, 1, -1)[:4] if _day_in(lines[index])), about[0] - 1)
    headline = lines[0 if dated < 5 else dated - 2 : dated - 1]  # a cover page may come before the first
    return _nexis_article(lines, " ".join(headline), dated, label or about[-1])


def _older_nexis(lines: list[str]) -> Article | None:
    """Read the source, the date, any edition, the headline and the fields."""
    fields = [index for index, line in enumerate(lines[:_HEADER_LINES]) if _NEXIS_FIELD.match(line)]
    if not fields:
        return None
    dated = next((index for index in range(fields[0]) if _day_in(lines[index])), 1)
    below = pairwise(lines[dated : fields[0]])
    headline = [line for above, line in below if "Edition" not in line and not re.search("Edition.*;$", above)]
    return _nexis_article(lines, " ".join(headline), dated, fields[-1])


def _nexis_article(lines: list[str], title: str, dated: int, header_end: int) -> Article:
    end = next((index for index in range(header_end, len(lines)) if _NEXIS_END.match(lines[index])), len(lines))
    found = {match[1].lower(): match[2] for match in map(_NEXIS_FIELD.match, lines[dated : header_end + 1]) if match}
    loaded = next((line for line in lines[end:] if line.lower().startswith("load-date")), "")
    return {
        "title": found.get("headline", title),
        "body": _paragraphs([found.get("body", ""), *lines[header_end + 1 : end]]),
        "date": _day_in("".join(lines[dated : dated + 1])) or _day_in(loaded),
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
        tagged = _FACTIVA_LATER_TAG if fields.keys() & {"LP", "TD"} else _FACTIVA_TAG
        if (match := tagged.match(line)) and match[1] not in fields:
            tag, line = match[1], line[match.end() :]
        fields.setdefault(tag, []).extend(filter(None, [line]))
    names = {"HD": "title", "PD": "date", "SN": "publication", "SE": "section", "BY": "author"}
    body = _paragraphs(fields.get("LP", []) + fields.get("TD", []))
    return {name: " ".join(fields.get(tag, ())) for tag, name in names.items()} | {"body": body}
