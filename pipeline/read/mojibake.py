"""Repair text that was decoded with the wrong encoding before it was exported, such as "cafÃ©" for "café"."""

import re

# A UTF-8 sequence read as a Western code page is an accented letter followed by a sign. Mac Roman opens it with a sign,
# the Central European code page with "Ă" or "Ĺ", the Cyrillic one with "Р" or "С", and DOS with a line of a box.
_SIGNS = r"\x80-\xbfŒœŠšŸŽžƒˆ˜–—‘-„†-…‰‹›€™"
_SUSPECT = re.compile(rf"[Â-ô√‚ĂĹđ][{_SIGNS}Ä-üˇ˘˝ľĽśŚźŹťŤłŁ]|Ã |[РСГв][{_SIGNS}Ђ-Џђ-џ]|├\S|ΓÇ")
_SUSPECT_OPENING = re.compile("[Â-ô√‚ĂĹđРСГв├Γ]")  # a plain set of characters is far quicker to look for
_ESCAPED_RETURN = re.compile("_x000[dD]_\n?")  # how a carriage return comes out of an Excel file
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*[mK]")  # in a pasted log; its letters would stick to the next word


def repair_mojibake(text: str) -> str:
    if "_x000" in text:
        text = _ESCAPED_RETURN.sub("\n", text).strip()
    if "\x1b" in text:
        text = _TERMINAL_COLOUR.sub("", text).strip()
    opening = not text.isascii() and _SUSPECT_OPENING.search(text)
    if not opening or not _SUSPECT.search(text, opening.start()):
        return text
    import ftfy  # only now, because few exports need it

    return ftfy.fix_encoding(text)


def repair_column(cells: list[str]) -> list[str]:
    """Repair each cell of a column, in which most values come many times."""
    repaired = {cell: repair_mojibake(cell) for cell in set(cells) if not cell.isascii()}
    return [repaired.get(cell, cell) for cell in cells] if repaired else cells
