"""XML parsed without loading a DTD or expanding an entity, and with the line of every element."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from foundations.domain.text import Text, _
from foundations.domain.units import parse_number
from foundations.importers.limits import MAX_XML_ELEMENTS, MAX_XML_NESTING
from foundations.importers.reading import UnreadableError, at_line

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]{0,200}>")
# Survey software writes both, though XML allows neither.
_BARE_AMPERSAND = re.compile(r"&(?!#?\w{1,40};)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


@dataclass(slots=True)
class Element:
    tag: str
    line: int
    attributes: dict[str, str]
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    @property
    def place(self) -> Text:
        return at_line(self.line)

    def find_all(self, *tags: str) -> Iterator["Element"]:
        """Descendants with one of these tags, in order. What lies inside a match is not searched."""
        stack = self.children[::-1]
        while stack:
            element = stack.pop()
            if element.tag in tags:
                yield element
            else:
                stack += element.children[::-1]

    def text_of(self, *tags: str) -> str:
        return next((element.text for element in self.find_all(*tags) if element.text), "")

    def number_of(self, *tags: str) -> float | None:
        return parse_number(self.text_of(*tags))


class _Builder:
    def __init__(self, parser: expat.XMLParserType) -> None:
        self.parser = parser
        self.open = [Element("", 0, {})]
        self.texts: list[list[str]] = [[]]
        self.count = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.count += 1
        if len(self.open) > MAX_XML_NESTING:
            self.refuse(_("The XML is nested more than {limit} deep.", limit=MAX_XML_NESTING))
        if self.count > MAX_XML_ELEMENTS:
            self.refuse(_("The XML has more than {limit} elements.", limit=MAX_XML_ELEMENTS))
        element = Element(tag.rpartition(":")[2], self.parser.CurrentLineNumber, attributes)
        self.open[-1].children.append(element)
        self.open.append(element)
        self.texts.append([])

    def end(self, _tag: str) -> None:
        self.open.pop().text = "".join(self.texts.pop()).strip()

    def characters(self, text: str) -> None:
        self.texts[-1].append(text)

    def entity(self, *_details: object) -> None:
        self.refuse(_("The XML declares or uses an entity, which is not allowed."))

    def attribute_default(self, *details: object) -> None:
        if details[3] and len(str(details[3])) > 100:  # copied into every element, like an entity
            self.entity()

    def refuse(self, message: Text) -> None:
        raise UnreadableError.because(message, at_line(self.parser.CurrentLineNumber))


def parse_xml(text: str) -> Element:
    """The root element."""
    if text.count("<") > 2 * MAX_XML_ELEMENTS or text.count("&") > MAX_XML_ELEMENTS:
        raise UnreadableError.because(_("The XML has more than {limit} elements.", limit=MAX_XML_ELEMENTS))
    text = _CONTROL.sub(" ", _DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), text))
    if "<![CDATA[" not in text:
        text = _BARE_AMPERSAND.sub("&amp;", text)
    parser = expat.ParserCreate()
    builder = _Builder(parser)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = builder.entity
    parser.AttlistDeclHandler = builder.attribute_default
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        message = _("The XML is damaged: {cause}.", cause=expat.ErrorString(error.code))
        raise UnreadableError.because(message, at_line(error.lineno)) from None
    return builder.open[0].children[0]
