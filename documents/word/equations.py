"""An equation of Word (OMML) on one line, as one would type it: 3/4, x², √(a+b)."""

import re
from xml.etree.ElementTree import Element

from ncsdp.documents.signs import raised

MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_ATOM = re.compile(r"[\w.]*|\([^()]*\)")
_UNSEEN = ("del", "moveFrom", "phant")


def _setting(element: Element, name: str, default: str) -> str:
    found = element.find(f"{element.tag}Pr/{MATH}{name}")
    return default if found is None else found.get(f"{MATH}val", "")


def _parts(element: Element, name: str) -> list[str]:
    return [linear(part) for part in element.findall(MATH + name)]


def _grouped(text: str) -> str:
    return text if _ATOM.fullmatch(text) else f"({text})"


def _above(text: str) -> str:
    number = raised(text, ")")
    return number if number != text or not text else f"^{_grouped(text)}"


def _below(text: str) -> str:
    return text and f"_{_grouped(text)}"


def _joined(element: Element) -> str:
    text = ""
    for child in element:
        part = linear(child)
        # Two and a half is not 21/2.
        text += " " * (child.tag == f"{MATH}f" and text[-1:].isalnum()) + part
    return text


def linear(element: Element) -> str:
    def part(name: str) -> str:
        return "".join(_parts(element, name))

    match name := element.tag.rpartition("}")[2]:
        case "t":
            return element.text or ""
        case "f":
            bar = " choose " if _setting(element, "type", "bar") == "noBar" else "/"
            return _grouped(part("num")) + bar + _grouped(part("den"))
        case "sSub" | "sSup" | "sSubSup":
            return part("e") + _below(part("sub")) + _above(part("sup"))
        case "sPre":
            return _below(part("sub")) + _above(part("sup")) + part("e")
        case "limLow" | "limUpp":
            return part("e") + (_below if name == "limLow" else _above)(part("lim"))
        case "rad":
            return f"{_above(part('deg'))}√{_grouped(part('e'))}"
        case "nary":
            sign = _setting(element, "chr", "∫")
            return f"{sign}{_below(part('sub'))}{_above(part('sup'))} {part('e')}"
        case "d":
            inside = _setting(element, "sepChr", "|").join(_parts(element, "e"))
            return _setting(element, "begChr", "(") + inside + _setting(element, "endChr", ")")
        case "func":
            return f"{part('fName')} {part('e')}"
        case "acc":
            return part("e") + _setting(element, "chr", "\u0302")
        case "bar":
            return _grouped(part("e")) + "\u0305"
        case "mr":
            return ", ".join(_parts(element, "e"))
        case "m" | "eqArr" | "oMathPara":
            return "; ".join(filter(None, map(linear, element)))
    return "" if name in _UNSEEN else _joined(element)
