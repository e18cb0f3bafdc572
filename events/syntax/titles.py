"""Titles and professions, which stand before a person's name and are no part of it."""

from ncsdp.data.words import word_set
from ncsdp.events.syntax.index import Index

TITLES = word_set(
    "president chairman chairwoman chair director secretary minister chancellor governor mayor "
    "senator sen. representative rep. congressman congresswoman judge justice king queen prince "
    "princess emperor empress pope bishop archbishop cardinal general gen. admiral colonel col. "
    "captain capt. lieutenant lt. sergeant commander professor prof. chief executive officer ceo "
    "manager coach leader founder spokesman spokeswoman ambassador commissioner editor analyst "
    "economist attorney premier gov. treasurer sultan duke "
    "poet writer author novelist painter artist composer singer actor actress producer architect "
    "engineer inventor philosopher explorer lawyer owner partner player striker reporter critic"
)
PROFESSION_ENDINGS = ("icist", "ogist", "entist", "alist", "emist", "ician", "orian", "grapher")
# "King Street" and "General Motors" are no people.
INSTITUTIONS = word_set(
    "street road avenue square bridge park island islands county college school university "
    "hospital hall hotel airport station motors electric mills assembly council committee board "
    "department office inc inc. corp corp. co co. company group bank"
)


def is_title(index: Index, token: int) -> bool:
    word = index.words[token]
    is_lower = index.graph.tokens[token].form.islower() or token == 0
    return word in TITLES or (is_lower and len(word) > 7 and word.endswith(PROFESSION_ENDINGS))
