"""The words on which duties turn, as lemmas."""

from ncsdp.data.event_types import Duty
from ncsdp.data.words import word_set

# Those whom contracts bind. With a capital, even their "will" is a promise.
CONTRACT_PARTIES = word_set("""
    party licensee licensor sublicensee tenant landlord lessee lessor buyer seller purchaser
    vendor supplier contractor subcontractor consultant distributor reseller franchisee franchisor
    borrower lender guarantor manufacturer customer client sponsor recipient discloser executive
    provider agent affiliate assignor assignee
""")
# A sentence with one of these is from a contract. So is one with a capital on a defined term.
LEGALESE = word_set("""
    hereunder herein hereof hereto hereby herewith thereof thereto pursuant foregoing
    aforesaid notwithstanding accordance discretion indemnify therewith therein thereunder
    subsection subchapter subparagraph
""")
DEFINED_TERMS = CONTRACT_PARTIES | word_set("""
    agreement term product service section article exhibit schedule territory mark software company
    employee member participant content information period date fee program account deliverable
    specification equipment material site
""")
# Those of whom rules speak, so that their "may" is leave, and no guess.
RULED = (CONTRACT_PARTIES - {"provider", "agent"}) | word_set("""
    you we company employee employer staff member user owner holder applicant person individual
    guest visitor resident student participant subscriber officer director secretary administrator
    commissioner commission board committee court judge agency authority government state
    president attorney general trustee insurer bank corporation operator author contributor anyone
    official organization institution entity governor council arbitrator grantee
""")
# Texts and their parts. They bind others, and what they "shall" do is a declaration.
INSTRUMENTS = word_set("""
    agreement contract lease license licence section subsection paragraph subparagraph clause
    article chapter subchapter title act provision term condition nothing amendment schedule
    exhibit policy right obligation warranty waiver failure termination expiration period law rule
    restriction limitation liability remedy heading definition word reference it this that there
""")
# Nobody does these, so after "shall" they declare how things stand.
DECLARING = word_set("""
    mean constitute expire survive prevail inure exist lapse vest accrue supersede refer arise
    occur become begin commence cease equal consist control govern bind deem construe interpret
    consider regard entitle prejudice
""")
# A thing that "shall" do one of these has a legal effect, and no duty.
EFFECTS = word_set("""
    affect limit impair invalidate relieve release preclude prevent restrict create waive cancel
    operate excuse extinguish
""")
# What happens to someone, or goes on in a mind. No one needs leave for it.
UNWILLED = word_set("""
    be have need want wish like prefer feel think know wonder believe remember forget recall
    notice see hear find experience encounter suffer develop get receive lose miss seem appear
    become cause result lead happen occur rise fall vary differ change fail die require face incur
    benefit understand realize realise recognize expect agree disagree learn discover end come
    mean owe own deem
""")
# What rules grant or forbid. After a name, or in a passive, only these make "may" a permission.
REGULATED = word_set("""
    terminate cancel suspend revoke renew extend amend modify waive assign transfer delegate
    sublicense sublet subcontract sell resell rent lease license distribute redistribute disclose
    share publish copy reproduce use access inspect audit remove delete refuse reject withhold
    deduct charge elect exercise enforce execute appoint designate authorize prescribe impose file
    appeal request purchase retain collect grant issue withdraw enter export import approve change
    alter adjust discontinue install restrict convert furnish serve reserve investigate disable
    block send
""")
# What terms of service promise their reader: "We will notify you".
PROMISED = word_set(
    "notify inform pay repay refund reimburse credit delete disclose sell share retain"
)
# After "must be", these are demanded of a person. Any other adjective is a guess about them.
DEMANDED = word_set(
    "able available eligible aware responsible present careful willing old compliant ready"
)
ANSWERABLE = word_set("liable responsible")
LEAVE = word_set("consent approval permission authorization")

# For each word that governs a clause: the clause's duty, and its duty if the word is denied.
Signature = tuple[Duty, Duty | None]
_OBLIGING: Signature = "obligation", "exemption"
_PERMITTING: Signature = "permission", "prohibition"
PROMISING = word_set("agree undertake covenant warrant")
IN_THE_PASSIVE: dict[str, Signature] = {
    **dict.fromkeys(word_set("require obligate oblige responsible"), _OBLIGING),
    **dict.fromkeys(word_set("entitle permit allow authorize authorise free"), _PERMITTING),
    **dict.fromkeys(word_set("prohibit forbid bar ban"), ("prohibition", None)),
    **dict.fromkeys(word_set("exempt excuse"), ("exemption", None)),
}
WHEN_HELD: dict[str, Signature] = {
    **dict.fromkeys(word_set("obligation duty responsibility"), _OBLIGING),
    **dict.fromkeys(
        word_set("right option authority permission discretion power jurisdiction"), _PERMITTING
    ),
}
HOLDING = word_set("have reserve retain under")
