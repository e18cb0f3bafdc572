"""What verbs, adjectives, nouns and conjunctions say about the clause that they govern.

The words are lemmas; `_` joins a verb to its particle. A word that is in no list leaves its clause
open, so a list may be short, but must be right.
"""

from typing import NamedTuple

from ncsdp.data.event_types import Status
from ncsdp.data.words import word_set
from ncsdp.events.syntax.word_classes import HINDERING, SPEAKING, THINKING


class Signature(NamedTuple):
    """The status of a clause when its governor holds, and when that is denied."""

    status: Status
    when_denied: Status = "possible"


def _lemmas(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in word_set(text))


def _signed(words: frozenset[str], *statuses: Status) -> dict[str, Signature]:
    return dict.fromkeys(words, Signature(*statuses))


# With an infinitive, a gerund or a participle.
_MANAGING = _lemmas(
    "manage begin start happen bother dare get come go_on end_up wind_up turn_out prove proceed "
    "succeed remember let deign condescend tend serve continue keep keep_on carry_on"
)
_CAUSING = _lemmas(
    "celebrate mistake error folly learn go finish resume make cause force compel oblige "
    "help have lead drive prompt induce persuade convince see hear watch feel find notice catch "
    "leave enjoy like love hate spend admit recall remain involve include stay sit stand lie "
    "result talk trick coax bully practise practice specialize specialise persist engage take_up "
    "used busy quick slow kind nice great wonderful good fun pleasure joy delight honor honour "
    "privilege habit history experience record process act trouble difficulty guilty convict "
    "policy tradition consequence efficient effective skilled adept successful success become "
    "show picture photograph film contribute join participate assist aid role instrumental "
    "involved engaged active dedicate devote responsible excel"
)
_REGRETTING = _lemmas(
    "regret appreciate resent thank apologize apologise confess lucky fortunate glad happy "
    "pleased sorry sad proud surprised delighted ashamed tired"
)
_FAILING = _lemmas("fail neglect forget omit avoid resist escape stop cease quit give_up")
_REFUSING = (HINDERING - {"keep", "save"}) | _lemmas(
    "refuse decline refrain abstain deny unable incapable impossible failure refusal inability"
)
IMPLYING = _MANAGING | _CAUSING | _REGRETTING
PREVENTING = _FAILING | _REFUSING
IMPLICATIVES = (
    _signed(_CAUSING, "asserted")
    | _signed(_MANAGING, "asserted", "denied")
    | _signed(_REGRETTING, "asserted", "asserted")
)
PREVENTIVES = _signed(_REFUSING, "denied") | _signed(_FAILING, "denied", "asserted")
# "It was good to see you" tells of a meeting, and "it is good to walk" only advises.
EVALUATING = _lemmas("kind nice great wonderful good fun")
WISHING = _lemmas(
    "want wish hope plan intend aim mean try attempt seek strive struggle decide choose opt elect "
    "agree promise pledge vow offer threaten propose prepare arrange schedule consider think "
    "contemplate look look_forward long desire prefer need wait set_out design commit determine "
    "resolve use dream eager keen willing ready anxious interested determined supposed set effort "
    "decision intention goal bid proposal agreement commitment campaign undertake purpose"
)
TRYING = _lemmas("try attempt")  # what is not even tried is not done
ORDERING = _lemmas(
    "tell ask order urge request demand require instruct command beg advise recommend suggest "
    "encourage invite direct call call_on warn remind implore"
)
SEEMING = _lemmas(
    "seem appear say believe think report allege claim rumor rumour consider estimate know look "
    "sound describe regard recognize recognise view quote cite list identify"
)
ACCUSING = _lemmas(
    "accuse suspect charge blame report claim allegation accusation suspicion arrest sue indict "
    "credit"
)
# What follows their "for" was done.
CREDITING = _lemmas(
    "thank thanks praise criticize criticise punish fine reward forgive jail sentence convict "
    "fire sack dismiss ban suspend expel scold mock honor honour know remember famous notorious "
    "notable responsible grateful thankful sorry apologize apologise apology credit reputation "
    "award prize ticket penalty penalize penalise commend condemn congratulate reprimand admire "
    "note kudos"
)
CHANCES = _lemmas(
    "time trouble chance opportunity courage nerve luck fortune pleasure honor honour"
)
OFFERING = _lemmas("glad happy pleased delighted good quick slow")
ENABLED = _lemmas("able")
# In the past, these tell that the gerund which is their subject took place.
EFFECTING = _lemmas(
    "help cause make give save cost take hurt lead bring result allow enable reduce raise "
    "increase improve fix solve resolve restore clear break trigger produce teach change work "
    "pay_off earn prove leave turn_out stop end create remove easy hard difficult fun rewarding "
    "useful helpful painful pleasant great quick slow reward"
)
# What these come before is cut short: "he died before finishing it".
INTERRUPTING = _lemmas(
    "die stop cancel abort fail crash collapse catch arrest intercept kill destroy halt expire "
    "withdraw defuse foil prevent time_out"
)

# With a finite clause.
DISCOVERING = _lemmas(
    "know realize realise discover notice learn find_out understand recognize recognise aware"
)
PRESUPPOSING = DISCOVERING | _lemmas(
    "surprise regret forget remember recall resent unaware glad happy pleased sorry sad proud "
    "surprised upset angry amazed shocked disappointed grateful lucky odd strange surprising fact "
    "love like hate appreciate matter bother amazing interesting funny unfortunate fortunate "
    "ironic shame pity thankful impressed annoyed delighted relieved excited"
)
_TRUE = _lemmas("true happen turn_out case")
ESTABLISHING = _TRUE | _lemmas(
    "emerge transpire clear obvious evident show prove reveal confirm find see mean ensure make "
    "demonstrate establish verify determine truth problem trouble point thing reason result "
    "difference advantage drawback downside news reality cause consequence upshot issue part "
    "catch way key lesson secret irony beauty benefit effect"
)
REPORTING = (SPEAKING | THINKING) - _lemmas("fear hope expect wonder") | _lemmas(
    "seem appear look sound allege assert maintain contend insist mention indicate inform notify "
    "testify swear confess acknowledge concede stress emphasize emphasise point_out estimate hear "
    "read learn teach hold rule decide find figure assume presume gather convince persuade remind "
    "assure advise certify warrant represent disclose imply hint boast protest object tweet post "
    "consider judge reason sure certain confident convinced report rumor rumour allegation belief "
    "view opinion impression statement assertion argument theory story word message feeling sense "
    "conclusion finding evidence sign indication understanding complaint announcement feedback "
    "notice notification confirmation comment remark testimony reminder signal signify concur "
    "accept charge express reiterate affirm proclaim recount relate mindful"
)
AVOWING = _lemmas(
    "say admit confess add note mention think guess argue tell report assure stress comment post"
)
_FALSE = _lemmas("false untrue")
REJECTING = _FALSE | _lemmas("deny impossible")
GUESSING = _lemmas(
    "possible likely unlikely probable doubt doubtful expect predict forecast anticipate fear "
    "afraid worry bet imagine chance possibility risk prospect likelihood"
)
HOPING = _lemmas("hope wish pray want prefer intend plan hopeful")
DEMANDING = _lemmas("demand request require order urge recommend ask propose")
SUPPOSING = _lemmas("suppose assume provide imagine say")
ASKING = _lemmas("ask wonder inquire enquire question")
WITH_THAT = (
    _signed(REPORTING, "reported")
    | _signed(ESTABLISHING, "asserted")
    | _signed(_TRUE, "asserted", "denied")
    | _signed(HOPING, "intended")
    | _signed(GUESSING, "possible")
    | _signed(REJECTING, "denied")
    | _signed(_FALSE, "denied", "asserted")
)

# Conjunctions and prepositions.
CONDITIONS = _lemmas(
    "if unless whether provided providing assuming supposing in_case as_long_as so_long_as "
    "even_if only_if as_if as_though provided_that had should were lest"
)
PURPOSES = _lemmas("to in_order in_order_to in_order_that so_as so_as_to so_that for")
OCCASIONS = _lemmas("when whenever once as_soon_as where wherever")
TIMES = _lemmas("before until till after while as")
# A finite clause after these is taken for granted.
GRANTING = _lemmas(
    "because since although though even_though whereas while whilst as when whenever once after "
    "before until till where wherever so so_that for but yet and now_that as_soon_as except given "
    "that in_that such_that than then cause cuz how why thus therefore however"
)
# A gerund after these is as real as the main clause.
CIRCUMSTANCES = _lemmas(
    "by during after before since while whilst when on upon in through with despite besides "
    "although though because_of due_to thanks_to as_well_as in_addition_to apart_from aside_from "
    "from once"
)
# What these come "from" took place.
ORIGINATING = _lemmas("die return recover result benefit suffer profit gain come stem arise tired")
# A verb, an adjective or a noun may select these, and then governs their gerund itself.
SELECTED = _lemmas("of as about from in on to into at with for against over")
