"""PICA+ in its four spellings. PICA3 is built on its subfields and links."""

from gndedit.formats.base import Format
from gndedit.formats.pica import reader, writer, xml
from gndedit.gnd.messages import Text

PICA = Format(
    "pica",
    Text("PICA+, normalized", "PICA+, normalisiert"),
    "dat",
    "application/octet-stream",
    reader.read,
    writer.write_normalized,
    reads_in_parts=True,
    writes_in_parts=True,
)
PICA_PLAIN = Format(
    "pica-plain",
    Text("PICA+, plain", "PICA+, Plain"),
    "plain",
    "text/plain",
    reader.read,
    writer.write_plain,
    reads_in_parts=True,
    writes_in_parts=True,
)
PICA_WINIBW = Format(
    "pica-winibw",
    Text("PICA+, WinIBW download", "PICA+, WinIBW-Download"),
    "winibw.txt",
    "text/plain",
    reader.read,
    writer.write_winibw,
)
PICA_XML = Format(
    "pica-xml",
    Text("PICA XML", "PICA-XML"),
    "pica.xml",
    "application/xml",
    xml.read,
    xml.write,
    writes_in_parts=True,
)
