"""List the small words that give a phrase its shape, and the words that say too little to be a name."""


def _wordset(text: str) -> frozenset[str]:
    return frozenset(text.split())


# All are spelled as `fold` leaves them: in lower case and without accents.
DETERMINERS = {
    "en": _wordset("the a an my your our their his its this these those all any every each some another"),
    "es": _wordset("el la los las un una mi mis su sus este esta del al"),
    "fr": _wordset("le la les un une des du au aux mon ma mes ce cette ces notre votre"),
    "it": _wordset("il lo la i gli le un una uno del della dei delle al alla nel nella mio mia questo questa"),
    "nl": _wordset("de het een mijn onze deze"),
    "pt": _wordset("o a os as um uma meu minha do da dos das no na este esta esse essa"),
}
# These join two nouns into one subject: "value for money", "servicio de limpieza".
PREPOSITIONS = {
    "en": _wordset("of for on with from at"),
    "es": _wordset("de del al"),
    "fr": _wordset("de du des"),
    "it": _wordset("di del della dei delle"),
    "pt": _wordset("de do da dos das ao"),
}
AND = {
    "ca": "i", "cs": "a", "da": "og", "de": "und", "el": "και", "en": "and", "es": "y", "et": "ja", "fi": "ja",
    "fr": "et", "hr": "i", "hu": "és", "id": "dan", "it": "e", "lt": "ir", "nl": "en", "no": "og", "pl": "i",
    "pt": "e", "ro": "și", "ru": "и", "sk": "a", "sl": "in", "sv": "och", "tr": "ve", "uk": "і", "vi": "và",
}  # fmt: skip

# The rest are English. Each negation is listed with its spelling in a name.
NEGATIONS = {
    "no": "no", "not": "not", "never": "never", "cannot": "cannot", "can't": "cannot", "cant": "cannot",
    "couldn't": "could not", "couldnt": "could not", "doesn't": "does not", "doesnt": "does not",
    "don't": "do not", "dont": "do not", "didn't": "did not", "didnt": "did not", "won't": "will not",
    "wont": "will not", "wouldn't": "would not", "isn't": "not", "isnt": "not", "wasn't": "not", "aren't": "not",
    "weren't": "not", "hasn't": "not", "haven't": "not",
}  # fmt: skip
FORMS_OF_BE = _wordset("is are was were")
MODALS = _wordset("will would")
AUXILIARIES = _wordset("can could do does did")
BEFORE_A_VERB = _wordset("i we you they he she it who should must may might please i'll i'd we'll we'd i've let")
LIGHT_VERBS = _wordset("use get go come see make take give try keep")  # stop words that a name may need: "easy to use"
NUMBERS = _wordset("one two three four five six seven eight nine ten few several first second third")
PARTICLES = _wordset("up out off")
VERBS_WITH_IN = _wordset("check checking checked log logging logged sign signing signed opt plug zoom")
# A phrase is read across these, so "rooms are very small" counts as "rooms are small".
INTENSIFIERS = _wordset(
    "very really so too quite pretty extremely absolutely definitely certainly highly totally just also even here ever"
)

# A topic is a subject, so these are left out of its name where there is a choice.
VERDICTS = _wordset(
    """
    good great nice excellent best better amazing awesome wonderful fantastic perfect lovely super superb brilliant
    outstanding exceptional fabulous fine cool decent ok okay love loved loves loving enjoy enjoyed favorite favourite
    bad worst worse poor terrible horrible awful pathetic useless rubbish hate sucks disappointing disappointed
    """
)
# These nouns measure or stand in for another, and mean nothing at the end of a name.
EMPTY_NOUNS = _wordset(
    """
    thing things stuff lot lots bit bits kind sort couple plenty ton tons way ways fact reason case guy guys today
    yesterday tomorrow tonight pm mins min minutes hrs hr part rest end none thanks mr mrs ms
    """
)
