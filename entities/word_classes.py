"""The pronouns, titles and other small classes of English words that names need."""

from enum import IntEnum

from ncsdp.data.words import word_set
from ncsdp.events.syntax.titles import TITLES


class Form(IntEnum):
    """How a mention is worded. The model links those up to DESCRIPTION."""

    HE = 0
    SHE = 1
    IT = 2
    THEY = 3
    DESCRIPTION = 4  # "the company", "this ship"
    NAME = 5
    NOUN = 6  # any other noun phrase
    GROUP = 7  # "Ida and Tor"
    # Nothing is linked to those from here on.
    NUMBER = 8
    ADVERB = 9  # "yesterday", "abroad"
    SPEAKER = 10  # "I"
    PARTNER = 11  # "you", "we"
    VAGUE = 12  # "this", "someone", "some of them"


PRONOUN_FORMS = {
    word: form
    for form, words in {
        Form.HE: "he him his himself",
        Form.SHE: "she her hers herself",
        Form.IT: "it its itself",
        Form.THEY: "they them their theirs themselves 'em",
        Form.SPEAKER: "i me my mine myself",
        Form.PARTNER: "you your yours yourself yourselves we us our ours ourselves thou thee thy",
    }.items()
    for word in words.split()
}
REFLEXIVES = word_set("himself herself itself themselves")
ADVERBS = word_set("today tonight tomorrow yesterday abroad overseas")
DEFINITE = word_set("the this these")

MASCULINE_TITLES = word_set(
    "mr mister sir lord king prince duke emperor count baron earl father brother uncle monsieur "
    "herr señor chairman spokesman congressman sultan pope"
)
FEMININE_TITLES = word_set(
    "mrs ms miss lady dame queen princess duchess empress countess baroness mother sister aunt "
    "madam madame mme mlle frau señora chairwoman spokeswoman congresswoman actress"
)
# Without their dots.
ALL_TITLES = (
    frozenset(title.rstrip(".") for title in TITLES)
    | MASCULINE_TITLES
    | FEMININE_TITLES
    | word_set(
        "dr doctor mx rev reverend rabbi imam pastor sheikh hon cfo coo cto vp mp deputy "
        "councillor councilor councilman councilwoman speaker sheriff detective inspector "
        "constable agent columnist campaigner co-star "
        "superintendent corporal cpl sgt maj adm marshal nurse pilot principal provost adviser "
        "advisor consultant counsel prosecutor defendant plaintiff witness researcher student "
        "teacher historian activist journalist correspondent candidate goalkeeper midfielder "
        "defender quarterback guitarist drummer pianist designer publisher businessman "
        "businesswoman entrepreneur co-founder president-elect vice-president administrator "
        "representatives senators professors presidents"
    )
)
# These follow a name and belong to it, but a short form leaves them out.
LEGAL_FORMS = word_set(
    "inc incorporated corp corporation co company ltd limited llc llp plc gmbh ag sa s.a nv n.v "
    "ab asa oy l.p"
)
GENERATIONS = word_set("jr sr")
SMALL_WORDS = word_set("of for on and the &")  # within a name
PARTICLES = word_set("van von der den de del della di da du la le bin ibn al el ter dos")

UNITS = word_set(
    "$ % € £ ¥ percent cent dollar euro pound yen yuan franc rupee peso krone kroner krona penny "
    "pence usd eur gbp km kilometre kilometer metre meter m cm mm mile foot feet ft inch yard acre "
    "hectare kg kilogram kilo gram g mg ton tonne ounce oz lb litre liter ml gallon barrel degree "
    "watt kilowatt megawatt kw mw kwh mph gb mb tb point"
)
