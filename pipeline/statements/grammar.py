"""List the small words that show where a clause begins, in the major languages.

The languages share one list, because a collection may mix them and a text is too short to tell its own. A word that
means something else in another language (French "car", German "war" and "also", Italian "ma") is left out, or counts
only after a comma.
"""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These turn to another subject or another opinion.
CONTRASTS = _words(
    """
    but however although whereas unfortunately nevertheless aber allerdings obwohl mais cependant toutefois pourtant
    pero aunque porém contudo però tuttavia echter tapi tetapi namun sayangnya ancak fakat lakin но однако зато
    لكن ولكن nhưng 하지만 그러나 लेकिन
    """
)
CONTRASTS_AFTER_COMMA = _words("though yet except plus jedoch doch leider mas ma maar men ale ama")

ANDS = _words("and & und et y e dan och og и")

# A clause that opens with one of these leans on the clause before it.
CONTINUATIONS = _words(
    """
    which who whom whose where that because cause as so or nor with without to for from of at by like such than
    including especially particularly etc eg ie e.g i.e making even then since until unless if when while
    it it's its they they're them he she this that's there's
    dass weil wenn da denn was wo wie um ob oder sodass damit sondern mit ohne für besonders insbesondere es er sie
    que qui dont où parce donc ou avec sans pour surtout porque con sin para por com sem che perché per
    dat omdat met yang karena jadi untuk dengan что чтобы который которая которые потому или
    """
)

# A clause that opens with one of these leans on the clause after it.
PREAMBLES = _words(
    """
    if when whenever after before once since because as while upon unless until despite having being given for in on
    at with during wenn als nachdem da weil falls si quand lorsque cuando quando se kalau jika если когда
    """
)

# After "and", one of these opens a new subject rather than one more item of a list.
DETERMINERS = _words("the a an our my der die das unser unsere mein meine le la les el los las o os il de het")

# Words that hold one of these are a clause, not just a noun with its adjectives.
CLAUSE_MARKERS = _words(
    """
    i we you i'm i've is are was were has have had isn't wasn't aren't weren't don't doesn't didn't can't won't can
    could will would ich wir man ist sind war waren hat haben hatte je nous est sont était son fue era está foi são è
    """
)

# These name no subject and give no opinion, so a clause needs other words to stand alone. Words of one or two
# letters are never counted, and are not listed.
FUNCTION_WORDS = (
    CONTRASTS
    | CONTRASTS_AFTER_COMMA
    | ANDS
    | CONTINUATIONS
    | PREAMBLES
    | DETERMINERS
    | CLAUSE_MARKERS
    | _words(
        """
        your their his her him these those there here what how why all any some each both other been does did should
        may might must get got i'd i'll we're we've you're not very really quite too also just only always still much
        more most pretty extremely absolutely well into about out off over again now yes anyway overall actually
        honestly please den dem des ein eine einen einem einer uns sich hatten wird wurde sehr auch nicht nur noch immer
        ganz wirklich aus auf bei von vom zum zur une très pas vous mon mes dans sur una del muy están más uma muito não
        gli molto non sono een zeer erg niet zijn sangat ini itu saya juga очень это был была
        """
    )
)

# A full stop after one of these ends no sentence.
ABBREVIATIONS = _words(
    """
    mr mrs ms dr prof st mt ft jr sr vs approx appt apt ave blvd rd dept inc ltd co corp fig vol ref tel incl excl esp
    jan feb aug sep sept oct nov dec bzw ca evtl ggf inkl nr str bspw sog mme mlle env sra dra av ул руб
    """
)
