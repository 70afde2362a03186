"""Turn subtitles and call transcripts (WebVTT, SubRip and SubViewer) into what was said."""

import html
import re

_STAMP = r"(?:\d+:)?\d\d?:\d\d[.,]\d{1,3}"
_TIMING = re.compile(rf"^{_STAMP}(?: *--> *|,){_STAMP}.*$", re.MULTILINE)
_OPENING = re.compile(rf"WEBVTT|(?:.{{1,60}}\n)?{_STAMP}(?: *--> *|,){_STAMP}")
_VOICE = re.compile(r"<v[ .]([^<>]*)>")
_SPEAKER = re.compile(r"(?:[A-Z][\w.'’-]* ){0,3}[A-Z\d][\w.'’-]*: ")
_TAG = re.compile(r"</?[a-z\d][^<>\n]*>|\{\\[^{}\n]*\}", re.IGNORECASE)


def are_subtitles(text: str) -> bool:
    return _OPENING.match(text) is not None


def spoken_text(subtitles: str) -> str:
    """Return the words without cue ids, times, tags and speakers. Each turn to speak is a line."""
    turns: list[list[str]] = []
    last_speaker = last_line = None
    for cue in re.split(r"\n[ \t]*\n(?=\s*(?:.*\n)?\d.*\d[.,]\d|\s*(?:NOTE|STYLE)\b)", subtitles):
        if not (timing := _TIMING.search(cue)):
            continue  # the header, a note or a style sheet
        for marked in cue[timing.end() :].split("\n"):
            line = html.unescape(_TAG.sub("", marked)).strip()
            label = _SPEAKER.match(line)
            speaker = voice[1] if (voice := _VOICE.search(marked)) else label[0] if label else last_speaker
            line = line[label.end() :] if label else line
            if not line or line == last_line:  # automatic captions show each line twice
                continue
            if not turns or speaker != last_speaker or line.startswith("- "):
                turns.append([])
            turns[-1].append(line.removeprefix("- "))
            last_speaker, last_line = speaker, line
    return "\n".join(map(" ".join, turns))
