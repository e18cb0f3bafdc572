"""What verbs, adjectives, nouns and conjunctions say about the clause that they govern.

The words are lemmas; `_` joins a verb to its particle.
"""

from ncsdp.data.words import word_set


def _lemmas(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in word_set(text))


# With an infinitive, a gerund or a participle.
IMPLYING = _lemmas(
    "manage begin start continue keep keep_on happen bother dare get come go go_on carry_on end_up "
    "wind_up turn_out prove proceed succeed finish resume remember make cause force compel oblige "
    "let help have lead drive prompt induce persuade convince see hear watch feel find notice "
    "catch leave enjoy like love hate tend spend serve admit regret appreciate recall mind remain "
    "involve include stay sit stand lucky fortunate glad happy pleased sorry sad proud surprised "
    "delighted busy quick slow kind nice great wonderful good fun thank "
    "pleasure joy delight honor honour privilege"
)
PREVENTING = _lemmas(
    "fail refuse decline neglect forget omit avoid prevent stop cease quit give_up refrain abstain "
    "bar ban block prohibit forbid resist escape deny pretend unable incapable impossible failure "
    "refusal inability"
)
WISHING = _lemmas(
    "want wish hope plan intend aim mean try attempt seek strive struggle decide choose opt elect "
    "agree promise pledge vow offer threaten propose prepare arrange schedule consider think "
    "contemplate look look_forward long desire prefer need wait set_out design commit determine "
    "resolve use dream eager keen willing ready anxious interested determined supposed set effort "
    "decision intention goal bid proposal agreement commitment campaign"
)
ORDERING = _lemmas(
    "tell ask order urge request demand require instruct command beg advise recommend suggest "
    "encourage invite direct call call_on warn remind implore"
)
SEEMING = _lemmas(
    "seem appear say believe think report allege claim rumor rumour consider estimate"
)
ACCUSING = _lemmas("accuse suspect charge blame report claim allegation accusation suspicion")
CHANCES = _lemmas(
    "time trouble chance opportunity courage nerve luck fortune pleasure honor honour"
)
OFFERING = _lemmas("glad happy pleased delighted good quick slow")
ENABLED = _lemmas("able")

# With a finite clause.
PRESUPPOSING = _lemmas(
    "know realize realise discover notice regret forget remember recall learn find_out understand "
    "recognize recognise resent aware unaware glad happy pleased sorry sad proud surprised upset "
    "angry amazed shocked disappointed grateful lucky odd strange surprising fact"
)
ESTABLISHING = _lemmas(
    "be true clear obvious evident show prove reveal confirm find see mean happen turn_out ensure "
    "make demonstrate establish"
)
AVOWING = _lemmas("say admit confess add note mention think guess argue tell report assure stress")
REJECTING = _lemmas("deny false untrue impossible pretend")
GUESSING = _lemmas(
    "possible likely unlikely probable doubt doubtful expect predict forecast anticipate fear "
    "afraid worry bet imagine chance possibility risk prospect likelihood"
)
HOPING = _lemmas("hope wish pray want prefer intend plan hopeful")
DEMANDING = _lemmas("demand request require order urge recommend ask propose")
SUPPOSING = _lemmas("suppose assume provide imagine say")
ASKING = _lemmas("ask wonder inquire enquire question")

# Conjunctions and prepositions.
CONDITIONS = _lemmas(
    "if unless whether provided providing assuming supposing in_case as_long_as so_long_as even_if "
    "only_if as_if as_though provided_that had should were lest"
)
PURPOSES = _lemmas("to in_order in_order_to in_order_that so_as so_as_to so_that for")
OCCASIONS = _lemmas("when whenever once as_soon_as")
TIMES = _lemmas("before until till after while as")
