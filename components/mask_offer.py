"""Say what personal data an upload holds, and offer to mask it."""

import dash_bootstrap_components as dbc
from dash import html, set_props

from pipeline.read.personal_data import PersonalData

_LABEL = "Mask e-mail addresses, phone numbers, card numbers and IBANs. Names are not masked."


def mask_offer(is_required: bool) -> html.Div:
    """Make the switch. It `is_required` for an addition to a collection that is masked."""
    switch = dbc.Switch(id="read-mask", label=_LABEL, value=is_required, disabled=is_required)
    return html.Div([html.P(id="personal-data", role="status"), switch], id="mask-offer", className="mask-offer")


def show_personal_data(found: PersonalData) -> None:
    sentence = found.describe()
    if found.counts and not found.is_masked:
        sentence += " Whoever can open the collection will see it."
    set_props("personal-data", {"children": sentence})
    set_props("mask-offer", {"className": "mask-offer found" if found.counts else "mask-offer"})
