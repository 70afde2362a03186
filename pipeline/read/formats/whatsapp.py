"""Read a WhatsApp chat export, from Android or iOS and in any language."""

import re
from collections.abc import Iterable, Iterator

from pipeline.read.encoding import open_text
from pipeline.read.formats.messages import Message, message_table
from pipeline.read.formats.single import one_document
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table

_DAY = r"(?P<day>\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4})\.?"
_CLOCK = (
    r"(?P<before>[^\d\n\[\]]{0,9}?)(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d))?"
    r"(?P<after>[^\d\n\]]{0,12}?)"
)
_STAMPS = [
    re.compile(rf"{_DAY},?\s{_CLOCK} [-–] "),  # Android
    re.compile(rf"\[{_DAY},?\s{_CLOCK}\] "),  # iOS
    re.compile(rf"\[{_CLOCK}, {_DAY}\] "),  # copied from the web app
]
_AFTERNOON = re.compile(r"p\.?\s?m|nachm|abends|下午|晚上|午後|오후|ös|μ\.μ|م", re.IGNORECASE)
_MORNING = re.compile(r"a\.?\s?m|vorm|morgens|上午|凌晨|午前|오전|öö|π\.μ|ص", re.IGNORECASE)
_MARK = "\u200e"  # iOS puts it before whatever the app wrote, and not a person
_DIRECTION_MARKS = re.compile("[\u200e\u200f\u202a-\u202e\u2068\u2069]")
_SAID = re.compile(r'([^:"“\n]{1,60}):(?: |$)(.*)')
# The app's words for an attachment or a deleted message, and its note after an edited one.
_NO_WORDS = re.compile(r"<[^<>]{3,80}>|null|(?:This message was|You) deleted(?: this message)?\.?")
_ATTACHMENT = re.compile(r"\A\S+\.\w{2,4} \([^()\d]+\)$", re.MULTILINE)
_EDITED = re.compile(rf"\s*(?:{_MARK}<[^<>]+>|<This message was edited>)$")


def is_whatsapp(source: Source) -> bool:
    lines = source.opening.splitlines()[:200]
    said = [line for line in lines if (stamp := _stamp(line)) and _SAID.match(stamp.string, stamp.end())]
    return bool(lines and _stamp(lines[0]) and len(said) >= min(2, len(lines)))


def read_whatsapp(source: Source, options: ReadOptions) -> Table:
    with open_text(source.path) as file:
        if options.lines is False:
            return one_document(source, file.read())
        return message_table(_message(stamp, lines) for stamp, lines in _entries(file))


def _stamp(line: str) -> re.Match[str] | None:
    return next(filter(None, (stamp.match(line.lstrip("\ufeff\u200e\u200f")) for stamp in _STAMPS)), None)


def _entries(file: Iterable[str]) -> Iterator[tuple[re.Match[str], list[str]]]:
    """Yield each time stamp with the lines that continue its message."""
    current, lines = None, list[str]()
    for line in file:
        if stamp := _stamp(line):
            if current:
                yield current, lines
            current, lines = stamp, []
        else:
            lines.append(line)
    if current:
        yield current, lines


def _message(stamp: re.Match[str], lines: list[str]) -> Message:
    said = _SAID.match(stamp.string, stamp.end())
    if not said or said[2].startswith(_MARK):
        return Message("")
    text = _EDITED.sub("", f"{said[2]}\n{''.join(lines)}".strip())
    text = _ATTACHMENT.sub("", _DIRECTION_MARKS.sub("", text))
    sender = _DIRECTION_MARKS.sub("", said[1]).lstrip("~ \u202f")
    return Message("" if _NO_WORDS.fullmatch(text) else text, _date(stamp), sender)


def _date(stamp: re.Match[str]) -> str:
    """Write the time in 24 hours. The order of day and month is left for the whole column to settle."""
    hour, half = int(stamp["hour"]), stamp["before"] + stamp["after"]
    if _AFTERNOON.search(half):
        hour = hour % 12 + 12
    elif _MORNING.search(half):
        hour %= 12
    return f"{stamp['day'].replace(' ', '')} {hour:02}:{stamp['minute']}:{stamp['second'] or '00'}"
