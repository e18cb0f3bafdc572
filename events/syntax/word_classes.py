"""The small classes of English words, and the tags and labels, that several rules share."""

from ncsdp.data.words import word_set

CORE_ROLES = ("ARG1", "ARG2", "ARG3", "ARG4")

FINITE_TAGS = word_set("VBD VBZ VBP MD")
PARTICIPLE_TAGS = word_set("VBN VBD")  # models confuse the two
NAME_TAGS = word_set("NNP NNPS PROPN")
ADVERB_TAGS = word_set("RB RBR RBS ADV")
PREPOSITION_TAGS = word_set("IN TO WRB RP ADP SCONJ")
WH_TAGS = word_set("WDT WP WP$ WRB")

BE = word_set("be am is are was were been being 'm 're 's ai")
HAVE = word_set("have has had having 've 'd")
DO = word_set("do does did")
MODAL_AUXILIARIES = word_set(
    "can ca cannot could may might must shall sha should will wo 'll would 'd ought"
)
AUXILIARIES = BE | HAVE | DO | MODAL_AUXILIARIES
FINITE_AUXILIARIES = AUXILIARIES - word_set("be been being have having 've")
PAST_AUXILIARIES = word_set("was were had did")
NOT = word_set("not n't never")

RELATIVE_PRONOUNS = word_set("who whom whose which that where when")
QUESTION_WORDS = word_set("who whom whose which what where when why how")
NOMINATIVES = word_set("i he she we they")
CORRELATIVES = word_set("both either neither")
QUANTIFIERS = word_set("all both half more less fewer")
PRONOUNS = word_set(
    "i me my mine myself you u ya your yours yourself yourselves he him his himself she her hers "
    "herself it its itself we us 's our ours ourselves they them 'em their theirs themselves thou "
    "thee ye one ones oneself this that these those who whom whose which what whoever whatever "
    "whichever someone somebody something anyone anybody anything everyone everybody everything "
    "nobody nothing none all both each either neither some any many most several few other others "
    "another"
)
TIME_NOUNS = word_set(
    "second minute hour day week weekend month quarter season year decade century morning "
    "afternoon evening night time moment while spring summer autumn fall winter monday tuesday "
    "wednesday thursday friday saturday sunday january february march april may june july august "
    "september october november december today yesterday tomorrow"
)
WHEN_OR_WHERE = word_set(
    "now then today yesterday tomorrow tonight soon later earlier recently ago here there home "
    "abroad overseas outside inside upstairs downstairs nearby everywhere somewhere anywhere "
    "elsewhere afterwards overnight"
)
SPEAKING = word_set(
    "say tell ask add reply answer explain write note shout scream cry yell whisper mutter murmur "
    "exclaim call declare insist remark continue observe recall warn admit argue complain demand "
    "state report announce conclude repeat respond retort roar snap sigh laugh gasp inquire "
    "enquire urge plead beg order suggest promise agree claim comment shriek bark growl groan"
)
THINKING = word_set("think believe suppose guess reckon feel fear hope suspect expect wonder")
RESULTING = word_set("cause result lead trigger prompt force mean spark provoke necessitate")
# These keep someone "from" doing a thing.
HINDERING = word_set("prevent stop keep block hinder save spare restrain dissuade deter preclude")
FORBIDDING = word_set("ban bar prohibit forbid discourage protect")

ASIDE_MARKS = word_set(", ( -- - : ;")
