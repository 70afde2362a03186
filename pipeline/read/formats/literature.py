"""Read the exports of literature databases, whose lines each begin with a tag: RIS, PubMed and Web of Science."""

import re
from collections.abc import Iterable, Iterator, Mapping

from pipeline.read.dates import is_date
from pipeline.read.encoding import open_text
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Columns, Table

Record = dict[str, list[str]]

RIS_LINE = re.compile(r"([A-Z][A-Z0-9]) {1,2}-(?: (.*))?$")
PUBMED_LINE = re.compile(r"(?=.{4}-)([A-Z]{2,4}) *-(?: (.*))?$")
WEB_OF_SCIENCE_LINE = re.compile(r"([A-Z][A-Z0-9])(?: (.*))?$")

# The tags that have another spelling, or a name that users know. The others keep theirs.
_RIS_NAMES = {
    "T1": "TI", "N2": "AB", "Y1": "PY", "TY": "Type", "AU": "Authors", "A1": "Authors", "T2": "Journal",
    "JO": "Journal", "JF": "Journal", "KW": "Keywords", "DO": "DOI", "LA": "Language", "AD": "Addresses",
    "PB": "Publisher", "UR": "URL", "VL": "Volume", "IS": "Issue", "N1": "Notes",
}  # fmt: skip
_PUBMED_NAMES = {
    "AU": "Authors", "JT": "Journal", "MH": "MeSH terms", "OT": "Keywords", "PT": "Type", "LA": "Language",
    "AD": "Addresses", "PL": "Country", "VI": "Volume", "IP": "Issue",
}  # fmt: skip
_WEB_OF_SCIENCE_NAMES = {
    "AU": "Authors", "SO": "Journal", "DE": "Keywords", "ID": "Keywords Plus", "DT": "Type", "LA": "Language",
    "C1": "Addresses", "TC": "Times cited", "WC": "Categories", "SC": "Research areas", "DI": "DOI",
    "PU": "Publisher", "CR": "References", "VL": "Volume", "IS": "Issue",
}  # fmt: skip
_ONE_VALUE_A_LINE = frozenset(["AU", "AF", "BE", "C1", "CR"])  # in Web of Science


def read_ris(source: Source, _options: ReadOptions) -> Table:
    with open_text(source.path) as lines:
        return _table(tagged_records(lines, RIS_LINE, "TY"), _RIS_NAMES, None, "PY")


def read_pubmed(source: Source, _options: ReadOptions) -> Table:
    with open_text(source.path) as lines:
        return _table(tagged_records(lines, PUBMED_LINE, "PMID"), _PUBMED_NAMES, "PMID", "DP")


def read_web_of_science(source: Source, _options: ReadOptions) -> Table:
    with open_text(source.path) as lines:
        records = tagged_records(lines, WEB_OF_SCIENCE_LINE, "PT", _ONE_VALUE_A_LINE)
        return _table(records, _WEB_OF_SCIENCE_NAMES, "UT", "PY")


def read_web_of_science_table(source: Source, _options: ReadOptions) -> Table:
    with open_text(source.path) as lines:
        rows = (line.strip("\ufeff\n").split("\t") for line in lines if line.strip())  # nothing is ever quoted
        tags = next(rows)
        records = ({tag: [cell] for tag, cell in zip(tags, row, strict=False) if cell} for row in rows if row != tags)
        return _table(records, _WEB_OF_SCIENCE_NAMES, "UT", "PY")


def tagged_records(
    lines: Iterable[str], tagged: re.Pattern[str], first_tag: str, listed: frozenset[str] = frozenset()
) -> Iterator[Record]:
    """Yield the records. A line with no tag continues the value above, or under a `listed` tag is a new value."""
    record: Record | None = None
    tag = ""
    for line in lines:
        if match := tagged.match(line.lstrip("\ufeff").rstrip()):
            tag = match[1]
            if record and tag in (first_tag, "ER"):
                yield record
            record = {} if tag == first_tag else None if tag == "ER" else record
            if record is not None:
                record.setdefault(tag, []).append((match[2] or "").strip())
        elif record and (more := line.strip()):
            values = record[tag]
            values.append(more if tag in listed else f"{values.pop()} {more}".lstrip())
    if record:
        yield record


def _table(records: Iterable[Record], names: Mapping[str, str], identity: str | None, date: str) -> Table:
    def named(record: Record) -> Record:
        renamed: Record = {}
        for tag, values in record.items():
            cells = renamed.setdefault(names.get(tag, tag), [])
            cells += [value for value in values if value not in cells]
        return renamed | {date: [_date(next(iter(renamed.get(date) or renamed.get("DA") or [""])))]}

    return Table.from_records(map(named, records), Columns(identity, "TI", ("AB",), date))


def _date(text: str) -> str:
    """Read a date as far as it is sure, which for "2018 Spring" or "2019 Dec-2020 Jan" is the year."""
    year = re.search(r"\d{4}", text)
    return text if is_date(text) or not year else year[0]
