"""Read a text that has one comment a line."""

import re
from itertools import pairwise
from statistics import median

from pipeline.read.options import ReadOptions
from pipeline.read.table import FILE, PICTURE, SOURCE, Columns, ReadFile, Table

LINE = "line"
FEWEST_LINES = 5
LONGEST_USUAL_LINE = 600  # in characters; longer lines are a document's paragraphs
LONGEST_SPACED_LINE = 200  # the same, where empty lines come between, as they do in most documents
_BULLET = re.compile(r"^(?:[-*•–]|\d{1,5}[.)])\s+")
_HEADING = re.compile(r"(?:\w+ )?(?:comments?|feedback|texts?|reviews?|answers?|responses?|verbatims?):?", re.I)


def cut_into_lines(files: list[ReadFile], options: ReadOptions, previous: ReadOptions | None) -> list[ReadFile]:
    """Make a document of each line, if that was chosen, or the collection has such, or a lone text is a list."""
    wanted, (name, table) = options.lines, files[0]
    if wanted is None and previous and (previous.columns.id == FILE or previous.columns.text == (LINE,)):
        wanted = previous.columns.id != FILE
    if wanted is None:
        is_lone_text = len(files) == 1 and _is_document(table) and name.suffix.lower() in (".txt", ".text", "")
        wanted = is_lone_text and not options.passages and _is_one_comment_a_line(table.cells["body"][0])
        if wanted:
            lines = _line_table(table)
            lines.warnings.append("Read each line as a document, since the file seems to be a list of comments.")
            return [ReadFile(name, lines)]
    return [ReadFile(name, _line_table(table) if wanted and _is_document(table) else table) for name, table in files]


def _is_document(table: Table) -> bool:
    return table.known.id == FILE and PICTURE not in table.cells


def _is_one_comment_a_line(text: str) -> bool:
    """Tell a list of comments from a document, whose lines are long paragraphs or are wrapped at a margin."""
    all_lines = text.split("\n")
    lines = [line for line in map(str.strip, all_lines) if line]
    is_spaced = len(all_lines) > 1.5 * len(lines)
    if len(lines) < FEWEST_LINES * (2 if is_spaced else 1):
        return False
    margin = sorted(map(len, lines))[int(0.9 * (len(lines) - 1))]
    full = [below for line, below in pairwise(lines) if len(line) + len(below.split()[0]) >= 0.9 * margin]
    is_wrapped = len(full) > len(lines) / 2 and sum(below[0].islower() for below in full) / len(full) > 0.3
    is_wrapped &= any(line[0].isupper() for line in lines)
    return not is_wrapped and median(map(len, lines)) <= (LONGEST_SPACED_LINE if is_spaced else LONGEST_USUAL_LINE)


def _line_table(document: Table) -> Table:
    """Make a row of each line. What is known of the file, such as its folder or date, holds for all of them."""
    about = {SOURCE if name == FILE else name: cells[0] for name, cells in document.cells.items()}
    lines = [_BULLET.sub("", line) for line in map(str.strip, about.pop("body").split("\n")) if line]
    comments = lines[1:] if len(lines) > 1 and _HEADING.fullmatch(lines[0]) else lines
    return Table.from_records(({LINE: line} | about for line in comments), Columns("", "", (LINE,), "date"))
