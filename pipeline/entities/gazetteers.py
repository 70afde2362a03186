"""List the words and names that the built-in extractor knows. Given names and places come from Faker."""

import functools


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


LEGAL_FORMS = _words("inc corp corporation ltd limited co plc llc llp gmbh ag nv sa spa ab bv pty cos")
ORGANISATION_ENDINGS = LEGAL_FORMS | _words(
    "company group holdings bank bancorp industries airlines airways motors enterprises partners associates "
    "university college institute academy laboratory laboratories foundation association society federation "
    "commission committee council agency administration authority department ministry bureau organisation "
    "organization exchange party hospital securities pharmaceuticals petroleum consortium"
)
ORGANISATION_HEADS = _words("bank university department ministry bureau institute association office board chamber")
TITLES = _words(
    "mr mrs ms dr prof professor sir dame president minister secretary senator sen governor gov chairman "
    "chancellor congressman rep representative ambassador judge mayor premier king queen pope admiral colonel "
    "herr frau commissioner"
)
SPEAKING = _words("said says told wrote writes added sagte")
ARTICLES = _words("the a an")
# Some of these are also given names or surnames, but far more often they are not.
NOT_NAMES = _words(
    "north south east west royal christian roman french german english irish jewish turkish american african "
    "asian european british dutch scottish olympic cup god bros"
)
LOCATING = _words("in near")
GEOGRAPHIC_ENDINGS = _words("river island islands county province sea ocean bay valley mountains strait coast city")
GEOGRAPHIC_HEADS = _words("gulf lake mount cape san los las")
LINKS = _words("of de van von del da bin")
CALENDAR = _words(
    "january february march april may june july august september october november december jan feb apr jun jul aug "
    "sep sept oct nov dec monday tuesday wednesday thursday friday saturday sunday christmas easter"
)
KNOWN_ORGANISATIONS = (
    "NATO; OPEC; IMF; NASA; FBI; CIA; NSA; UN; United Nations; EU; European Union; European Community; OECD; GATT; "
    "WTO; UNESCO; Congress; Senate; Pentagon; Supreme Court; Federal Reserve; White House; Bundesbank; BBC; Reuters; "
    "IBM; Microsoft; Google; Intel; Sony; Samsung; Toyota; Boeing; Airbus; Facebook; OpenAI; Nvidia"
).split("; ")
_OTHER_NAMES = {
    "United States": "U.S.; US; USA; U.S.A.; United States of America",
    "United Kingdom": "U.K.; UK; Britain; Great Britain",
    "Soviet Union": "USSR; U.S.S.R.",
    "Netherlands": "Holland",
    "United Arab Emirates": "UAE",
    "New York": "New York City; NYC",
}
_MORE_PLACES = (
    "Europe; Asia; Africa; America; North America; South America; Latin America; Central America; Middle East; "
    "England; Scotland; Wales; Russia; South Korea; North Korea; West Germany; East Germany; Yugoslavia; "
    "Czechoslovakia; Syria; Libya; Laos; Ivory Coast; Zaire; Burma; Palestine; Gaza; Geneva; Frankfurt; Munich; "
    "Milan; Rotterdam; Bonn; Peking; San Francisco; Boston; Seattle; Houston; Dallas; Miami; Atlanta; Philadelphia"
).split("; ")


def plain(name: str) -> str:
    """Reduce a name to the spelling that it is compared by."""
    return name.lower().replace(".", "").replace("-", " ")


@functools.cache
def given_names() -> frozenset[str]:
    from faker.providers.person import de_DE, en, es_ES, fr_FR, it_IT, ja_JP

    lists = [language.Provider.first_names for language in (en, de_DE, es_ES, fr_FR, it_IT)]
    return frozenset(name.lower() for names in [*lists, ja_JP.Provider.first_romanized_names] for name in names)


@functools.cache
def countries() -> dict[str, str]:
    """Map each spelling of a country, state or continent to the name that is shown."""
    from faker.providers.address import en, en_US

    names = [*en.Provider.countries, *en_US.Provider.states, *_MORE_PLACES, *_OTHER_NAMES]
    others = {plain(other): name for name, spellings in _OTHER_NAMES.items() for other in spellings.split("; ")}
    return {plain(name): name for name in names} | others


@functools.cache
def cities() -> frozenset[str]:
    from faker.providers import date_time, geo

    nations = date_time.Provider.countries
    zones = [zone.rpartition("/")[2].replace("_", " ") for nation in nations for zone in nation.timezones]
    towns = [place[2] for place in geo.Provider.land_coords]
    return frozenset(map(plain, [*(nation.capital for nation in nations), *zones, *towns]))
