"""The record elements of an XML file, one at a time, for MARCXML, PICA XML, TEI and EAC-CPF.

Records are cut out of the byte stream and parsed singly. Memory stays flat, and an ill-formed
record costs only itself, where one parser for the whole file would have to stop.
"""

import codecs
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import BinaryIO, NamedTuple

from lxml import etree

from gndedit.formats.base import Position, SetAside, UnusableInput
from gndedit.formats.sizes import ENDLESS, TOO_DEEP
from gndedit.formats.text_input import UTF8_LETTER, is_western
from gndedit.gnd import limits
from gndedit.gnd.messages import Text

Element = etree._Element

_CHUNK = 1 << 18
_PREFIX = rb"(?:[\w.-]{1,40}:)?"
# A comment or CDATA section also matches while still open, so that nothing in it counts as a tag.
_ASIDES = rb"!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|(?P<doctype>!(?i:DOCTYPE))"
_RECORD_TAGS = re.compile(
    rb"<(?:" + _ASIDES + rb"|(?P<tag>/?)" + _PREFIX + rb"record(?:\s[^<>]*)?(?<!/)>)", re.S
)
# Begins with the rarer character, which makes the search quick.
_ASIDE_START = re.compile(rb"!(?<=<!)")
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.S)
_FIELD = re.compile(rb"<" + _PREFIX + rb"(?:leader|controlfield|datafield|global)[\s/>]")
_PAYLOAD = re.compile(rb"<" + _PREFIX + rb"(?:metadata|recordData)[\s>]")
_ROOT = re.compile(rb"<" + _PREFIX + rb"([A-Za-z_][\w.-]*)(?:\s[^<>]*?)?(/?)>")
_NAMESPACE = re.compile(rb"""\s(xmlns(?::[\w.-]+)?)\s*=\s*("[^"<]*"|'[^'<]*')""")
_DECLARED = re.compile(rb"""<\?xml[^<>]*\sencoding\s*=\s*["']([\w.-]+)""")
_NUMBERS = (
    re.compile(rb"""code=["']a["']>\(DE-588\)([\w-]+)<"""),
    re.compile(rb"""tag=["']001["']>([\w()-]+)<"""),
    re.compile(rb"""["']003@["'][^>]{0,80}>\s*<[^<>]*>(\w+)<"""),
)
_MAY_BE_EMPTY = (b"collection", b"searchRetrieveResponse", b"OAI-PMH")

DOCTYPE = Text(
    "Line {line}: XML with a DOCTYPE is not read. Remove the declaration.",
    "Zeile {line}: XML mit DOCTYPE wird nicht gelesen. Entfernen Sie die Deklaration.",
)
_NO_RECORDS = Text(
    "The file holds no MARCXML or PICA XML records.",
    "Die Datei enthält keine Datensätze in MARCXML oder PICA-XML.",
)
_ILL_FORMED = Text("The XML is ill-formed: {cause}", "Das XML ist nicht wohlgeformt: {cause}")
_UNCLOSED = Text(
    "The record's start or end tag is missing.", "Das Start- oder End-Tag des Datensatzes fehlt."
)
_CUT_OFF = Text(
    "The file ends too early; records may be missing.",
    "Die Datei endet zu früh; es können Datensätze fehlen.",
)
_ENCODING = Text(
    "The record has bytes that are not valid in the file's encoding. Save it as UTF-8.",
    "Der Datensatz enthält Bytes, die in der Kodierung der Datei ungültig sind. "
    "Speichern Sie sie als UTF-8.",
)


@dataclass(frozen=True, slots=True)
class XmlRecord:
    """Holds a parsed `record` element with its place and its bytes."""

    position: Position
    element: Element
    raw: bytes


class RawRecord(NamedTuple):
    """The bytes of a `record` element, and the way to the XML parser."""

    position: Position
    data: bytes
    #: The one that the file declares.
    encoding: str
    parse: Callable[[], XmlRecord | SetAside]


class _Piece(NamedTuple):
    """A stretch of the file. `whole` says that it runs from `<record>` to `</record>`."""

    data: bytes
    line: int
    whole: bool = False
    #: Whether it has a record's start tag or end tag, or both.
    has_tag: bool = False


def local_name(element: Element) -> str:
    """Return an element's name without its namespace."""
    return element.tag.rpartition("}")[2]


def text_of(element: Element) -> str:
    """Return all text in an element, that of its children included."""
    return "".join(map(str, element.itertext())) if len(element) else element.text or ""


def record_elements(stream: BinaryIO) -> Iterator[XmlRecord | SetAside]:
    """Yield each `record` that holds fields, whatever its prefix and envelope.

    Comments and processing instructions are removed. Raises `UnusableInput` and nothing else.
    """
    for found in chosen_elements(stream, lambda number: True):
        yield found.parse() if isinstance(found, RawRecord) else found


def chosen_elements(
    stream: BinaryIO, wanted: Callable[[int], bool]
) -> Iterator[RawRecord | SetAside]:
    """Yield the wanted records, not yet parsed."""
    envelope = _Envelope()
    number = 0
    cut_off = False
    for piece in _pieces(stream):
        if piece.data.isspace():
            continue
        visible = _COMMENT.sub(b"", piece.data) if b"!" in piece.data else piece.data
        if not _FIELD.search(visible):
            envelope.note(visible)
            cut_off = cut_off and not visible.strip()
            continue
        number += 1
        cut_off = not piece.whole
        if not wanted(number):
            continue
        if piece.whole:
            parse = partial(envelope.parse, piece, number)
            yield RawRecord(Position(number, piece.line), piece.data, envelope.encoding, parse)
        else:
            yield _set_aside(piece, Position(number, piece.line), _UNCLOSED)
    if not number and (envelope.root not in _MAY_BE_EMPTY or envelope.has_payload):
        raise UnusableInput(_NO_RECORDS)
    if envelope.is_open and not cut_off and wanted(number + 1):
        yield SetAside(Position(number + 1, piece.line + piece.data.count(b"\n")), _CUT_OFF)


def named_elements(stream: BinaryIO, names: str) -> Iterator[XmlRecord | SetAside]:
    """Yield each element whose name matches the pattern `names`, whatever its prefix."""
    return (found for _, found in cut_at_elements(stream, names) if found)


def cut_at_elements(
    stream: BinaryIO, names: str
) -> Iterator[tuple[bytes, XmlRecord | SetAside | None]]:
    """Yield all bytes of a file in pieces, each with the element that it is, if it is one."""
    name = _PREFIX + f"(?:{names})".encode()
    tags = re.compile(rb"<(?:" + _ASIDES + rb"|(?P<tag>/?)" + name + rb"(?:\s[^<>]*)?/?>)", re.S)
    envelope = _Envelope()
    number = 0
    for piece in _pieces(stream, tags.finditer):
        number += piece.has_tag
        if piece.whole:
            yield piece.data, envelope.parse(piece, number)
        elif piece.has_tag:
            yield piece.data, SetAside(Position(number, piece.line), _UNCLOSED, raw=piece.data)
        else:
            envelope.note(_COMMENT.sub(b"", piece.data))
            yield piece.data, None
    if envelope.is_open and not piece.has_tag:
        end = Position(number + 1, piece.line + piece.data.count(b"\n"))
        yield b"", SetAside(end, _CUT_OFF)


def parse_fault(error: etree.XMLSyntaxError) -> Text:
    """Say why the parser gave up, without its line numbers."""
    cause = re.sub(r",? line \d+(, column \d+)?", "", error.msg or "").strip()
    return TOO_DEEP if "Excessive depth" in cause else _ILL_FORMED(cause=cause)


class _Envelope:
    """What the text around the records says about them."""

    def __init__(self) -> None:
        self.root = b""
        self.is_open = False
        self.has_payload = False
        self.encoding = ""
        self._namespaces: dict[bytes, bytes] = {}
        self._parser = etree.XMLParser(
            resolve_entities=False,
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            collect_ids=False,
        )

    def note(self, data: bytes) -> None:
        if b"<" not in data:
            return
        if declared := _DECLARED.search(data):
            self.encoding = declared[1].decode()
        if not self.root and (root := _ROOT.search(data)):
            self.root, self.is_open = root[1], not root[2]
        if self.is_open and re.search(b"</" + _PREFIX + re.escape(self.root) + rb"\s*>", data):
            self.is_open = False
        self.has_payload = self.has_payload or bool(_PAYLOAD.search(data))
        self._namespaces.update(_NAMESPACE.findall(data))

    def parse(self, piece: _Piece, number: int) -> XmlRecord | SetAside:
        position = Position(number, piece.line)
        declarations = b" ".join(b"=".join(pair) for pair in self._namespaces.items())
        try:
            text = self._decode(b"<file " + declarations + b">" + piece.data + b"</file>")
            return XmlRecord(position, etree.fromstring(text, self._parser)[0], piece.data)
        except (UnicodeError, LookupError):
            return _set_aside(piece, position, _ENCODING)
        except etree.XMLSyntaxError as error:
            # The parser counts lines from the record's start, so its own numbers would mislead.
            position = Position(number, piece.line + (error.lineno or 1) - 1)
            return _set_aside(piece, position, parse_fault(error))

    def _decode(self, data: bytes) -> str:
        """Decode by what the bytes look like, and only then by the declaration.

        Editors change a file's encoding and leave its declaration, so the bytes come first.
        """
        try:
            return data.decode()
        except UnicodeDecodeError:
            if self.encoding and not self.encoding.lower().startswith("utf"):
                return data.decode(self.encoding)
            if UTF8_LETTER.search(data) or not is_western(data):
                raise
            return data.decode("cp1252")


def _set_aside(piece: _Piece, position: Position, cause: Text) -> SetAside:
    found = next(filter(None, (pattern.search(piece.data) for pattern in _NUMBERS)), None)
    return SetAside(position, cause, found[1].decode() if found else "", piece.data)


def wide_encoding(head: bytes) -> str | None:
    """Return the kind of UTF-16 that an XML file is in, if it is."""
    if head[:2] in (b"\xff\xfe", b"<\0"):
        return "utf-16-le"
    return "utf-16-be" if head[:2] in (b"\xfe\xff", b"\0<") else None


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    """Yield the file's bytes, as UTF-8 if it is in UTF-16."""
    chunk = stream.read(_CHUNK)
    encoding = wide_encoding(chunk)
    # What cannot be decoded becomes a character that XML forbids, and so breaks just its record.
    decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
    while chunk:
        yield decoder.decode(chunk).replace("\ufffd", "\0").encode() if decoder else chunk
        chunk = stream.read(_CHUNK)


def _record_tags(data: bytes, start: int) -> Iterator[re.Match[bytes]]:
    """Find `_RECORD_TAGS`. Trying the pattern at every `<` is needed only among comments."""
    if _ASIDE_START.search(data):
        yield from _RECORD_TAGS.finditer(data, start)
        return
    while (word := data.find(b"record", start)) >= 0:
        opening = data.rfind(b"<", start, word)
        if opening >= 0 and (found := _RECORD_TAGS.match(data, opening)):
            yield found
        start = word + 1


def _pieces(
    stream: BinaryIO, tags: Callable[[bytes, int], Iterator[re.Match[bytes]]] = _record_tags
) -> Iterator[_Piece]:
    """Yield the file cut before every `<record>` and after every `</record>`."""
    buffer, line, in_record = b"", 1, False
    for chunk in _chunks(stream):
        buffer += chunk
        start = 0
        for found in tags(buffer, 1 if in_record else 0):
            if found["doctype"]:
                line += buffer.count(b"\n", start, found.start())
                raise UnusableInput(DOCTYPE(line=line))
            if found["tag"] is None:
                continue
            closes = bool(found["tag"])
            end = found.end() if closes else found.start()
            yield _Piece(buffer[start:end], line, in_record and closes, in_record or closes)
            line += buffer.count(b"\n", start, end)
            start, in_record = end, not closes
            if in_record and found[0].endswith(b"/>"):
                yield _Piece(found[0], line, whole=True, has_tag=True)
                line += found[0].count(b"\n")
                start, in_record = found.end(), False
        buffer = buffer[start:]
        if len(buffer) > limits.STRETCH_MEGABYTES * limits.MEGABYTE:
            raise UnusableInput(ENDLESS(line=line))
    yield _Piece(buffer, line, has_tag=in_record)
