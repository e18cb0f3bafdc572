"""Statuses and their governors, on the bundled model's graphs of model-written sentences."""

import pytest

import ncsdp

pytestmark = pytest.mark.usefixtures("stored_graphs")
# The verb in capitals is the one that is asked about.
CASES = """
Acme RULED out a sale. => asserted
Acme ruled out BUYING Bolt. => possible rule out
The board postponed CLOSING the plant. => possible postpone
He was acquitted of KILLING the guard. => possible acquit
They discussed the cost of REPAIRING the dam. => possible of
Tor spoke against SELLING the farm. => possible against
SELLING the farm is a bad idea. => possible be
It is a myth that Ida STOLE the boat. => possible myth
Critics dispute that the drug WORKS. => possible dispute
The plan is to SELL the farm. => intended be
The bank has not confirmed that it SOLD the shares. => possible confirm
Ida did not think that Tor LEFT. => possible think
Nobody claimed that Tor LEFT. => possible claim
Tor did not want to LEAVE. => possible want
Tor did not refuse to SIGN. => possible refuse
They did not force Tor to SIGN. => possible force
The wall did not prevent the river from FLOODING the town. => possible prevent
Tor did not deny that he TOOK the money. => possible deny
Tor did not manage to SIGN. => denied manage
Tor did not even try to SIGN. => denied try
Tor did not fail to SIGN. => asserted fail
Tor will not fail to SIGN. => possible fail
Tor could not stop LAUGHING. => asserted stop
Tor almost did not COME. => asserted almost
It is not true that Tor LEFT. => denied true
The fence kept the goats from ESCAPING. => denied keep
The brake stopped the cart from ROLLING. => denied stop
Staff are prohibited from TAKING gifts. => possible prohibit
Her failure to PAY angered the bank. => denied failure
Any failure to PAY will end the lease. => possible failure
After LEAVING Oslo, Ida bought a farm. => asserted after
The firm saved money by CUTTING jobs. => asserted by
You cannot win by CHEATING. => possible by
Tor does not regret SELLING the car. => asserted regret
Tor was fined for PARKING on the lawn. => asserted fine
She apologised for BREAKING the vase. => asserted apologise
Ida did not know that Tor had LEFT. => asserted know
If you discover that the pipe LEAKS, call us. => possible discover
He died before FINISHING the book. => possible before
Anyone who BREAKS the seal loses the warranty. => condition anyone
No, I SOLD the boat. => asserted
He ran a shop; then he JOINED the navy. => asserted
Sales almost TRIPLED. => asserted
Sales allegedly TRIPLED. => reported allegedly
The trip TOOK nearly three hours. => asserted
Tor did not PAY. => denied not
The tenant shall not SUBLET the flat. => possible shall
The agent may, but shall not be obliged to, INSURE the goods. => possible may
No customer was able to LOG in. => denied able
None of them tried to ESCAPE. => denied try
Nobody avoided PAYING the tax. => possible avoid
No one PAID the bill. => denied no
Not one guest COMPLAINED. => denied not
The council almost unanimously APPROVED the plan. => asserted
He almost certainly DIED in the crash. => possible almost
I do not remember SIGNING the form. => possible remember
Police stopped him ENTERING the building. => possible stop
The rumour that the king DIED spread quickly. => reported rumour
We do not own a car that RUNS. => possible not
He died from DRINKING bad water. => asserted from
He went on to WIN the title. => asserted go on
No one other than the owner HAS the right to sell it. => denied no
You may sell a copy, provided you KEEP the notice. => condition provided
Did Tor PAY? => question
"""


@pytest.fixture(scope="module")
def parser():
    return ncsdp.load()


@pytest.mark.parametrize("case", CASES.strip().splitlines())
def test_status_and_governor(parser, case):
    marked, expected = case.split(" => ")
    word = next(word.strip(".,?") for word in marked.split() if word.isupper() and len(word) > 1)
    start = marked.index(word)
    text = marked.replace(word, word.lower() if start else word.capitalize())
    (graph,) = parser.parse_text(text, crossing=True)
    (event,) = (event for event in graph.events() if event.predicate.start == start)
    governor = event.governor
    assert f"{event.status} {governor.lemma.lower() if governor else ''}".strip() == expected
    assert event.to_dict()["governor"] == (governor and governor.to_dict())
    assert not governor or text[governor.start : governor.end] == governor.text
