"""Repair text that was decoded with the wrong encoding before it was exported, such as "cafÃ©" for "café"."""

import re

# A UTF-8 sequence read as a Western code page is an accented letter followed by a sign. Mac Roman opens it with a sign.
_SUSPECT = re.compile(r"[Â-ô√‚][\x80-\xbfŒœŠšŸŽžƒˆ˜–—‘-„†-…‰‹›€™Ä-ü]")


def repair_mojibake(text: str) -> str:
    if text.isascii() or not _SUSPECT.search(text):
        return text
    import ftfy  # only now, because few exports need it

    return ftfy.fix_encoding(text)
