"""Name the kinds of personal data, and say how much of each an import holds."""

from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["email", "phone", "card", "iban"]

MARKS: dict[Kind, str] = {"email": "[email]", "phone": "[phone]", "card": "[card]", "iban": "[IBAN]"}
_NAMES: dict[Kind, tuple[str, str]] = {
    "email": ("e-mail address", "e-mail addresses"),
    "phone": ("phone number", "phone numbers"),
    "card": ("card number", "card numbers"),
    "iban": ("IBAN", "IBANs"),
}


@dataclass(frozen=True)
class PersonalData:
    counts: dict[Kind, int] = field(default_factory=dict)
    is_masked: bool = False
    is_sample: bool = False

    def describe(self) -> str:
        """Say what was found or masked. With nothing found and nothing asked for, there is nothing to say."""
        parts = [
            f"{self.counts[kind]:,} {names[self.counts[kind] > 1]}"
            for kind, names in _NAMES.items()
            if kind in self.counts
        ]
        listed = " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
        if self.is_masked:
            masked = f"Masked {listed}." if parts else "There was no personal data to mask."
            return f"{masked} Names and postal addresses are not masked."
        return f"Found personal data: {'at least ' if self.is_sample else ''}{listed}." if parts else ""


def has_mark(text: str) -> bool:
    return any(mark in text for mark in MARKS.values())
