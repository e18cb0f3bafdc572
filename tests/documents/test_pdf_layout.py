"""What the places of a PDF's letters make of its text."""

import io

import pytest
from office import saved, sentences
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from ncsdp.documents.markup import document_graphs

SIDE = 800


def placed(*pages, turn=0, rotation=0, **options):
    """A page has (x, y, text), each perhaps with a size."""
    canvas = Canvas(stream := io.BytesIO(), (SIDE, SIDE), **options)
    for page in pages:
        canvas.setPageRotation(rotation)
        canvas.translate(SIDE / 2, SIDE / 2)
        canvas.rotate(turn)
        for x, y, text, *size in page:
            canvas.setFont("Helvetica", *size or [11])
            canvas.drawString(x - SIDE / 2, y - SIDE / 2, text)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def column(lines, x=90, top=700, step=14):
    return [(x, top - step * at, line) for at, line in enumerate(lines) if line]


def after(text, x=90):
    return x + stringWidth(text, "Helvetica", 11)


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_page_reads_the_same_however_it_is_turned(tmp_path, turn, rotation):
    heading = "What the harbour board found in the old yard"
    page = [*column([heading, "", "", "Divers went down and", "found that the mud"])]
    page += [(90, 630, "held 10"), (after("held 10"), 634.5, "-4", 7), (137, 630, "grams.")]
    found = sentences(saved(tmp_path, placed(page, turn=turn, rotation=rotation)))
    assert found == [heading, "Divers went down and found that the mud held 10⁻⁴ grams."]


@pytest.mark.parametrize(
    "line",
    [
        "We will not refund the fare.",
        "Refund NOT approved",
        "You do not qualify",
        "Guests Must Not:",
        "$500",
        "Payment refused",
    ],
)
@pytest.mark.parametrize("y", [720, 600, 80])
def test_a_line_of_a_form_letter_is_no_header(tmp_path, line, y):
    pages = [[(90, 650, f"{name} wrote in May."), (90, y, line)] for name in ("Al", "Bo", "Cy")]
    pages = [sorted(page, key=lambda item: -item[1]) for page in pages]
    assert " ".join(sentences(saved(tmp_path, placed(*pages)))).count(line) == 3
    text = "\f".join("\n\n".join(item[2] for item in page) + "\n" for page in pages)
    assert " ".join(graph.text for graph in document_graphs(text, "paged")).count(line) == 3


def test_any_line_in_the_middle_of_a_page_stays(tmp_path):
    pages = [column([f"{name} wrote.", "", "Claim Rejected"], top=500) for name in ("Al", "Bo")]
    assert " ".join(sentences(saved(tmp_path, placed(*pages)))).count("Rejected") == 2


@pytest.mark.parametrize(
    ("y", "ends", "expected"),
    [
        (36, ["Al left.", "Bo ran."], ["Al left.", "Bo ran."]),
        (120, ["Al did", "not run."], ["Al did not run."]),
    ],
    ids=["in the margin", "within a sentence"],
)
def test_a_sentence_can_be_a_footer(tmp_path, y, ends, expected):
    pages = [[(90, 700, text), (90, y, "Copies are not controlled.")] for text in ends]
    assert sentences(saved(tmp_path, placed(*pages))) == expected


LINES = ["The board did", "not sell the", "yard to the", "city, since", "it cost", "40", "crowns."]
LINES += ["It sold the", "boats", "instead."] + ["Al left."] * 5


@pytest.mark.parametrize("x", [40, 300])
@pytest.mark.parametrize("every", [1, 5])
@pytest.mark.parametrize("order", ["before", "after", "apart"])
def test_line_numbers_are_left_out(tmp_path, x, every, order):
    text = column(LINES)
    numbers = column([f"{at}" * (at % every == 0) for at in range(1, len(LINES) + 1)], x)
    page = text + numbers if order == "after" else numbers + text
    page = page if order == "apart" else sorted(page, key=lambda item: -item[1])
    assert " ".join(sentences(saved(tmp_path, placed(page)))) == " ".join(LINES)


def table(keys, first, other):
    rows = [(key, line) for at, key in enumerate(keys.split()) for line in (other if at else first)]
    labels = [key * (at == 0 or key != rows[at - 1][0]) for at, (key, _) in enumerate(rows)]
    page = column(labels, 40) + column([line for _, line in rows])
    return sorted(page, key=lambda item: -item[1])


@pytest.mark.parametrize(
    "page",
    [
        column(["1 goose swam and", "2 hens slept and", "3 foxes hunted."]),
        sorted(column("123", 40) + column(["Al left.", "Bo ran.", "Cy sat."]), key=lambda a: -a[1]),
        table("1 2 3 4 5", ["Al left, then ran", "and hid."], ["Bo ran."]),
        table("2019 2020 2021 2022 2023", ["it sold a van,"], ["it ran far"]),
        table("5 10 15", ["bolts of steel,"], ["nuts of brass"]),
    ],
    ids=["prose", "a list", "clauses", "years", "amounts"],
)
def test_other_numbers_stay(tmp_path, page):
    found = " ".join(sentences(saved(tmp_path, placed(page))))
    assert found == " ".join(text for _, _, text in page)


def test_a_wide_number_is_parted_from_its_item(tmp_path):
    content = placed(column(["Guests must not:", "9. sing", "10.dance"]))
    assert sentences(saved(tmp_path, content)) == ["Guests must not: 9. sing 10. dance"]


@pytest.mark.parametrize("is_first", [True, False])
def test_an_accent_joins_the_letter_under_it(tmp_path, is_first):
    letter, accent = (after("Zo"), 700, "e"), (after("Zo") + 1, 700, "¨")
    page = [(90, 700, "Zo"), *([accent, letter] if is_first else [letter, accent])]
    page.append((after("Zoe"), 700, " won´t say ~3 or x^y."))
    assert sentences(saved(tmp_path, placed(page))) == ["Zoë won´t say ~3 or x^y."]


def test_a_page_may_start_and_end_with_many_control_characters(tmp_path):
    content = placed([(90, 700, "#" * 3000 + "Al left." + "#" * 3000, 0.1)], pageCompression=0)
    content = content.replace(b"#" * 3000, b"\3" * 3000)
    assert sentences(saved(tmp_path, content)) == ["Al left."]


def test_only_what_the_crop_box_shows_is_read(tmp_path):
    page = [(5, 600, "Proof"), (200, 600, "Al left."), (200, 20, "Bo ran.")]
    assert sentences(saved(tmp_path, placed(page, cropBox=(100, 100, 700, 700)))) == ["Al left."]


@pytest.mark.parametrize(("scale", "is_scan"), [(SIDE, True), (40, False)])
def test_a_scan_within_a_form_object(cli, scale, is_scan):
    canvas = Canvas(stream := io.BytesIO(), (SIDE, SIDE))
    canvas.beginForm("scan")
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 200)), 0, 0, 1, 1)
    canvas.endForm()
    canvas.drawString(90, 700, "Al left.")
    canvas.showPage()
    canvas.scale(scale, scale)
    canvas.doForm("scan")
    canvas.save()
    assert ("little or no text (2)" in cli("stats", "-", stdin=stream.getvalue()).err) == is_scan
