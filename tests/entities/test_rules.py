"""The rules of names, and the names themselves, on stored graphs and the bundled names model."""

import re

import pytest

import ncsdp
from ncsdp import events
from ncsdp.entities import RULES

pytestmark = pytest.mark.usefixtures("stored_graphs")
EXAMPLES = [(rule.name, *example) for rule in RULES.values() for example in rule.examples]
# These only hold a link back, or pass it on, and so are listed by no mention.
SILENT = {"agreement", "bound-pronoun", "co-argument", "predicate-noun"}


def last(text, phrase, **options):
    return [one for one in ncsdp.read(text, **options).mentions if one.text == phrase][-1]


@pytest.mark.parametrize(("name", "text", "result"), EXAMPLES)
def test_example(name, text, result):
    phrase, expected = result.split(" = ")
    assert (last(text, phrase).name or "?") == expected


@pytest.mark.parametrize("name", RULES)
def test_a_rule_is_explained_and_listed(name):
    assert re.fullmatch(r"[A-Z].+[.\"]", ncsdp.explain(name))
    assert name not in events.RULES
    text, result = RULES[name].examples[0]
    listed = {rule for mention in ncsdp.read(text).mentions for rule in mention.rules}
    assert (name in listed) == (name not in SILENT), result


@pytest.mark.parametrize(("text", "result"), RULES["agreement"].examples)
def test_a_clash_holds_at_any_threshold(text, result):
    assert last(text, result.split()[0], link_threshold=0.001).name is None


@pytest.mark.parametrize(
    ("phrase", "name", "kind"),
    [
        ("Dr. Ida K. Lund", "Ida K. Lund", "person"),
        ("former Prime Minister Tor Berg", "Tor Berg", "person"),
        ("Norvik CEO Ida Lund", "Ida Lund", "person"),
        ("Karen King", "Karen King", "person"),
        ("Ludwig van der Berg Jr.", "Ludwig van der Berg Jr.", "person"),
        ("Ida  Lund", "Ida Lund", "person"),
        ("the University of Bergen", "University of Bergen", "organization"),
        (
            "the Department of Trade and Industry",
            "Department of Trade and Industry",
            "organization",
        ),
        ("two Americans", "two Americans", "person"),
        ("Secretary of State Ann Hill", "Ann Hill", "person"),
        ("Bank of America", "Bank of America", "organization"),
        ("the baker", "the baker", "person"),
        ("the Prime Minister", "the Prime Minister", "person"),
    ],
)
def test_a_name_has_no_title_or_article(phrase, name, kind):
    (event,) = ncsdp.read(f"We thanked {phrase} yesterday.").events
    (thanked,) = [argument for argument in event.arguments if argument.role == "ARG2"]
    assert (thanked.name, thanked.kind) == (name, kind)


@pytest.mark.parametrize(
    ("text", "one", "other"),
    [
        ("Tom Baker left. Ann Baker stayed.", "Tom Baker", "Ann Baker"),
        ("Mr. Baker left. Mrs. Baker stayed.", "Mr. Baker", "Mrs. Baker"),
        ("Tor Berg died. Tor Berg Jr. inherited the farm.", "Tor Berg", "Tor Berg Jr."),
        ("Norvik Corp. grew. Norvik Ltd. failed.", "Norvik Corp.", "Norvik Ltd."),
        ("Boston University grew. We live in Boston.", "Boston University", "Boston"),
        ("We met her two sons, Tom and Bob.", "her two sons", "Tom"),
        (
            "We crossed the Gulf of Mexico. They crossed the Gulf of Aden.",
            "the Gulf of Mexico",
            "the Gulf of Aden",
        ),
        (
            "We left Springfield, Illinois. They left Chicago, Illinois.",
            "Springfield, Illinois",
            "Chicago, Illinois",
        ),
        (
            "Vice President Ann Hill flew home. The president signed it.",
            "Vice President Ann Hill",
            "The president",
        ),
        ("The World Bank paid a bank in Lagos. The bank collapsed.", "The World Bank", "The bank"),
        ("Air India hired Ida. AI replaced her.", "Air India", "AI"),
        (
            "The Coastal Rescue Board met. We fear a costly rail bill (CRB).",
            "The Coastal Rescue Board",
            "CRB",
        ),
        ("Tor Berg Jr. runs the firm. We met Tor Berg in 1950.", "Tor Berg Jr.", "Tor Berg"),
        ("John H. W. Lund lost. We thanked John W. Lund.", "John H. W. Lund", "John W. Lund"),
        ("Paul Lund spoke first. Senator Paul objected.", "Paul Lund", "Senator Paul"),
        ("Mrs. Lund bought a hat. Miss Lund left.", "Mrs. Lund", "Miss Lund"),
        (
            "Bergen University Press grew. Bergen University hired Ida.",
            "Bergen University Press",
            "Bergen University",
        ),
        ("Ida Lund is the opposite of Tor.", "Ida Lund", "the opposite of Tor"),
        ("Ida Lund is not the owner.", "Ida Lund", "the owner"),
    ],
)
def test_two_are_kept_apart(text, one, other):
    entities = {mention.text: mention.entity for mention in ncsdp.read(text).mentions}
    assert entities[one] != entities[other]


@pytest.mark.parametrize(
    "text",
    [
        '"I fixed the roof," said Ida and Tor.',
        '"The roof leaks," said Ida Lund.\n\n"I fixed it."',
        '"The roof leaks," said Ida Lund. Tor nodded. "I fixed it."',
        "\"Tor shouted 'I won' and left,\" said Ida Lund.",
        'Tor asked Ida, "Can we go?" "I think so."',
        'Ida Lund was told, "I fixed the roof."',
    ],
)
def test_an_unsure_speaker_has_no_name(text):
    assert last(text, "I").name is None


def test_a_speaker_may_be_a_pronoun():
    mention = last("Maria Okafor resigned on Monday. “I am tired,” she said.", "I")
    assert (mention.name, mention.referent.text) == ("Maria Okafor", "Maria Okafor")


def test_a_pronoun_may_stand_for_the_subject_after_it():
    mention = last("Anna Holm died in May. In her memoir, Maria Okafor praised the town.", "her")
    assert (mention.name, mention.referent) == ("Maria Okafor", None)


def test_an_identity_keeps_its_own_words_in_its_event():
    document = ncsdp.read("Ida Lund is the owner.")
    assert [argument.name for argument in document.events[0].arguments] == ["Ida Lund", "the owner"]
    assert document.triples[0].object_name == "the owner"
    assert len(document.entities) == 1


def test_a_city_is_not_the_country_too():
    text = "Athens is large. The city has a port. The city grew. We flew across the country."
    assert (last(text, "The city").name, last(text, "the country").name) == (
        "Athens",
        "the country",
    )


def test_a_town_is_not_named_after_its_state():
    (event,) = ncsdp.read("Ida was born in Springfield, Illinois.").events
    assert event.arguments[-1].name.startswith("Springfield")


def test_a_number_in_a_name_is_no_amount():
    kinds = {one.text: one.kind for one in ncsdp.read("Section 5 sets a fee of $40.").mentions}
    assert [text for text, kind in kinds.items() if kind == "amount"] == ["$40"]


def test_a_name_keeps_the_and_within_it():
    text = "The Roads and Bridges Commission met."
    assert ncsdp.read(text).events[0].arguments[0].name == "Roads and Bridges Commission"


def test_a_term_is_not_given_to_an_address():
    text = 'Ida Lund of Bergen (the "Buyer") signed. The Buyer paid.'
    assert last(text, "The Buyer").name != "Bergen"
