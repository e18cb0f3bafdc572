"""What styles, fonts, controls, equations and shapes make of a Word file's text."""

import pytest
from office import docx, mail, saved, sentences, zipped

NAMESPACES = " ".join(
    f'xmlns:{prefix}="{name}"'
    for prefix, name in {
        "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
        "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
        "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
        "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
        "w14": "http://schemas.microsoft.com/office/word/2010/wordml",
        "v": "urn:schemas-microsoft-com:vml",
        "x": "urn:example",
    }.items()
)
STYLES = {
    "Gone": "<w:rPr><w:strike/></w:rPr>",
    "Void": '<w:basedOn w:val="Gone"/>',
    "Back": '<w:basedOn w:val="Gone"/><w:rPr><w:strike w:val="0"/></w:rPr>',
    "Aside": "<w:rPr><w:vanish/></w:rPr>",
    "High": '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr>',
    "Greek": '<w:rPr><w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/></w:rPr>',
    "Loop": '<w:basedOn w:val="Loop"/>',
}


def word(body, **parts):
    styles = "".join(
        f'<w:style w:type="character" w:styleId="{key}">{xml}</w:style>'
        for key, xml in STYLES.items()
    )
    links = "".join(f'<Relationship Id="{key}" Type="a" Target="/word/{key}"/>' for key in parts)
    return zipped(
        {
            "word/document.xml": f"<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>",
            "word/styles.xml": f"<w:styles {NAMESPACES}>{styles}</w:styles>",
            "word/_rels/document.xml.rels": "<Relationships xmlns="
            f'"http://schemas.openxmlformats.org/package/2006/relationships">{links}</Relationships>',
        }
        | {f"word/{key}": content for key, content in parts.items()}
    )


def run(text, style="", more=""):
    looks = f'<w:rStyle w:val="{style}"/>' * bool(style) + more
    return f"<w:r><w:rPr>{looks}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(runs, settings=""):
    return f"<w:p><w:pPr>{settings}</w:pPr>{runs}</w:p>"


def control(settings, content):
    return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def field(data):
    start = f'<w:fldChar w:fldCharType="begin"><w:ffData>{data}</w:ffData></w:fldChar>'
    return f'<w:r>{start}</w:r><w:r><w:fldChar w:fldCharType="end"/></w:r>'


def math(name, **parts):
    inner = "".join(f"<m:{k}><m:r><m:t>{text}</m:t></m:r></m:{k}>" for k, text in parts.items())
    return f"<m:oMath><m:{name}>{inner}</m:{name}></m:oMath>"


ENTRIES = '<w:listEntry w:val="all"/><w:listEntry w:val="no"/>'
WITHIN_A_SENTENCE = [
    (run("a") + run(" b", "Gone") + run(" c", "Void") + run(" d", "Aside"), "a"),
    (
        run("a", "Back") + run(" b", "Gone", '<w:strike w:val="false"/>') + run(" c", "Loop"),
        "a b c",
    ),
    (run("a") + run(" b ", "Gone") + run("c"), "a c"),
    (run("7 ") + run("m", "Greek") + run("l"), "7 μl"),
    (run("7 ") + run("\uf0b1", "Greek") + run(" 2"), "7 ± 2"),
    (run("m", "Greek", '<w:rFonts w:asciiTheme="minorHAnsi"/>'), "m"),
    ('<w:r><w:sym w:font="Wingdings" w:char="F0FE"/></w:r>', "☒"),
    (run("2") + run("8", "High"), "2⁸"),
    (run("2") + run("−", "High") + run("8", "High"), "2⁻⁸"),
    (run("2") + run("8", more='<w:position w:val="8"/>'), "2⁸"),
    (run("2") + run("n", "High"), "2^n"),
    (run("2") + run("nd", "High"), "2nd"),
    (control("<w14:checkbox/>", run("☐")), "☐"),
    (field('<w:checkBox><w:default w:val="1"/></w:checkBox>'), "☒"),
    (field('<w:checkBox><w:default w:val="1"/><w:checked w:val="0"/></w:checkBox>'), "☐"),
    (field(f'<w:ddList><w:result w:val="1"/>{ENTRIES}</w:ddList>'), "no"),
    (run("a") + control("<w:showingPlcHdr/>", run(" Pick a day")), "a"),
    (control('<w:showingPlcHdr w:val="0"/>', run("a")), "a"),
    (math("f", num="a+1", den="2"), "(a+1)/2"),
    (math("sSup", e="10", sup="-6"), "10⁻⁶"),
    (math("sSubSup", e="x", sub="i", sup="k+1"), "x_i^(k+1)"),
    (math("rad", deg="", e="2"), "√2"),
    (math("d", e="a"), "(a)"),
]


@pytest.mark.parametrize(("runs", "seen"), WITHIN_A_SENTENCE, ids=range(len(WITHIN_A_SENTENCE)))
def test_within_a_sentence(tmp_path, runs, seen):
    content = word(paragraph(run("We saw ") + runs + run(" there")))
    assert sentences(saved(tmp_path, content)) == [f"We saw {seen} there"]


def test_two_styles_that_strike_cancel_each_other(tmp_path):
    body = paragraph(run("Al ran.") + run("Bo left.", "Gone"), '<w:pStyle w:val="Void"/>')
    assert sentences(saved(tmp_path, word(body))) == ["Bo left."]


def test_a_drop_cap_and_a_box_in_a_cell_of_its_own(tmp_path):
    cap = paragraph(run("N"), '<w:framePr w:dropCap="margin"/>') + paragraph(run("one left."))
    cell = control("<w14:checkbox/>", f"<w:tc>{paragraph(run('☐'))}</w:tc>")
    content = word(f"{cap}<w:tbl><w:tr>{cell}</w:tr></w:tbl>")
    assert sentences(saved(tmp_path, content)) == ["None left.", "☐"]


BOX = f"<w:txbxContent>{paragraph(run('Al ran.'))}</w:txbxContent>"


@pytest.mark.parametrize(
    "shape",
    [
        f"<w:pict><v:polyline><v:textbox>{BOX}</v:textbox></v:polyline></w:pict>",
        f"<w:drawing><x:anchor><x:group><x:shape>{BOX}</x:shape></x:group></x:anchor></w:drawing>",
        f"<mc:AlternateContent><mc:Choice><w:drawing>{BOX}</w:drawing></mc:Choice>"
        f"<mc:Fallback><w:pict>{BOX}</w:pict></mc:Fallback></mc:AlternateContent>",
        '<w:pict><v:shape><v:textpath string="Al ran."/></v:shape></w:pict>',
    ],
    ids=range(4),
)
def test_a_shape_is_read_once(tmp_path, shape):
    content = word(paragraph(f"{run('Bo ')}<w:r>{shape}</w:r>{run('left.')}"))
    assert sentences(saved(tmp_path, content)) == ["Bo left.", "Al ran."]


@pytest.mark.parametrize(
    "make",
    [
        lambda: "<html><p>Al <b>ran</b>.",
        lambda: "Al ran.\r\n".encode("utf-16"),
        lambda: b"MIME-Version: 1.0\n" + bytes(mail("<p>Al ran.", subtype="html")),
        lambda: docx("Al ran."),
    ],
)
def test_an_embedded_file_is_read_in_its_place(tmp_path, make):
    body = f'{paragraph(run("Bo left."))}<w:altChunk r:id="a"/>{paragraph(run("Cy sat."))}'
    assert sentences(saved(tmp_path, word(body, a=make()))) == ["Bo left.", "Al ran.", "Cy sat."]


def test_what_is_not_read_is_named(cli):
    art = paragraph("<w:r><w:drawing><x:relIds/></w:drawing></w:r>" + run("Bo \ue123 left."))
    content = word(f'{art}<w:altChunk r:id="a.rtf"/>', **{"a.rtf": "{\\rtf1 Al ran.}"})
    notice = cli("stats", "-", stdin=content).err
    assert all(part in notice for part in ("SmartArt", "word/a.rtf", "unknown fonts"))
