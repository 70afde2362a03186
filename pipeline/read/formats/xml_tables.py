"""Read Excel 2003 XML, and XML that is a list of records. Entities are never expanded."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, TypeAlias

from lxml import etree

from pipeline.core.errors import UserError
from pipeline.read.encoding import decode_xml
from pipeline.read.formats.json_records import flatten
from pipeline.read.formats.sheets import read_sheets
from pipeline.read.formats.spans import Cell, laid_out
from pipeline.read.grid import table_from_rows
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table, tidy

Element: TypeAlias = Any

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
# XML forbids these, but exporters write whatever their database holds.
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcef]|1[\da-f]));", re.I
)
_FORMATTING = frozenset("p br b i u em strong a span div ul ol".split())


def read_xml_spreadsheet(source: Source, options: ReadOptions) -> Table:
    sheets = {_attributes(sheet).get("Name", ""): sheet for sheet in _parse(source).iterfind("{*}Worksheet")}
    if not sheets:
        raise UserError("It has no sheets.")
    visible = [name for name, sheet in sheets.items() if "Hidden" not in sheet.findtext("{*}*/{*}Visible", "")]
    return read_sheets(
        lambda name: table_from_rows(laid_out(_sheet_rows(sheets[name]))), list(sheets), visible, options.sheet
    )


def read_xml_records(source: Source, _options: ReadOptions) -> Table:
    """Read the repeated element that holds the document's text. Its attributes and children are the columns."""
    root = _parse(source)
    records = (_value(element) for element in _find_records(root))
    table = Table.from_records(flatten(record if isinstance(record, dict) else {"text": record}) for record in records)
    if not table.cells:
        raise UserError("It is XML, but holds no records.")
    return table


def _parse(source: Source) -> Element:
    text = _CONTROL.sub("", _DECLARATION.sub("", decode_xml(source.path.read_bytes())))
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, huge_tree=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise UserError(f"It is not valid XML: {error.msg}.") from None
    etree.strip_elements(root, etree.Entity, with_tail=False)
    return root


def _sheet_rows(sheet: Element) -> Iterator[list[Cell]]:
    def cell(element: Element) -> Cell:
        given, data = _attributes(element), element.find("{*}Data")
        text = "" if data is None else tidy("".join(data.itertext()))
        if data is not None and _attributes(data).get("Type") == "DateTime":
            text = text.removesuffix(".000").removesuffix("T00:00:00")
        position = int(given["Index"]) - 1 if "Index" in given else None  # empty cells are not written
        return Cell(text, 1 + int(given.get("MergeAcross", 0)), 1 + int(given.get("MergeDown", 0)), position)

    return (list(map(cell, row.iterfind("{*}Cell"))) for row in sheet.iterfind("{*}Table/{*}Row"))


def _find_records(root: Element) -> list[Element]:
    """Descend through wrappers to the first element that repeats. Without one, the file is one record."""
    parents = [root]
    while groups := _children_by_name(parents[0]):
        largest = max(groups.values(), key=lambda group: sum(len(etree.tostring(each)) for each in group))
        is_own_field = len(groups) > 1 and not len(largest[0]) and len(largest[0].attrib) < 2
        if is_own_field:
            break
        if len(largest) > 1:
            return largest
        parents = largest
    return parents


def _children_by_name(element: Element) -> dict[str, list[Element]]:
    groups = defaultdict(list)
    for child in element:
        # Database dumps write <field name="subject">.
        is_generic = _name(child.tag).lower() in ("field", "column", "col", "property", "attribute", "value")
        groups[child.get("name") if is_generic and child.get("name") else _name(child.tag)].append(child)
    groups.pop("schema", None)  # it describes the records, and can be longer than they are
    return groups


def _value(element: Element, is_field: bool = False) -> dict[str, Any] | str:
    """Turn an element into what JSON would hold. The attributes of a field with text only give its type."""
    children, text = _children_by_name(element), tidy(element.text or "")
    if children and children.keys() <= _FORMATTING:
        children, text = {}, tidy("".join(element.itertext()) if text else "\n".join(element.itertext()))
    attributes = _attributes(element)
    if is_field and not children and (text or attributes.keys() <= {"type", "nil", "name"}):
        return text
    if attributes.get("type") == "array":
        del attributes["type"]
    record: dict[str, Any] = attributes | ({"text": text} if text else {})
    for name, group in children.items():
        values = [_value(child, is_field=True) for child in group]
        record[name] = values if len(values) > 1 else values[0]
    return record


def _attributes(element: Element) -> dict[str, str]:
    return {_name(key): value for key, value in element.items()}


def _name(tag: str) -> str:
    return tag.rpartition("}")[2]
