"""Fields as JSON, for rows and history. Stores depend on this shape: only ever add to it."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from gndedit.gnd.record import (
    NO_DETAILS,
    Field,
    Link,
    NameDetails,
    Notation,
    Record,
    Spelling,
    Subfields,
)

Json = dict[str, Any]


def pairs(data: Iterable[Iterable[str]]) -> Subfields:
    return tuple([(code, value) for code, value in data])


def link_to_json(link: Link | None) -> Json | None:
    if link is None:
        return None
    data = {name: value for name in Link.__slots__ if (value := getattr(link, name))}
    return data | {"creator": link_to_json(link.creator)} if link.creator else data


def link_from_json(data: Json | None) -> Link | None:
    if data is None:
        return None
    nested: Json = {
        "other_ids": tuple(data.get("other_ids", ())),
        "heading": pairs(data.get("heading", ())),
        "dates": pairs(data.get("dates", ())),
        "creator": link_from_json(data.get("creator")),
    }
    return Link(**data | nested)


def details_from_json(data: Json) -> NameDetails:
    sources, notes = tuple(data.get("sources", ())), pairs(data.get("notes", ()))
    return replace(NameDetails(**data), sources=sources, notes=notes)


def field_to_json(field: Field) -> Json:
    data: Json = {"key": field.key, "tag": field.tag, "subfields": field.subfields}
    if field.link:
        data["link"] = link_to_json(field.link)
    if field.spelling:
        data["spelling"] = field.spelling
    if field.details is not NO_DETAILS and field.details != NO_DETAILS:
        data["details"] = asdict(field.details)
    return data


def field_from_json(data: Json) -> Field:
    spelling = data.get("spelling")
    return Field(
        data["tag"],
        pairs(data["subfields"]),
        link_from_json(data.get("link")),
        details_from_json(data["details"]) if data.get("details") else NO_DETAILS,
        data["key"],
        Spelling(Notation(spelling[0]), spelling[1]) if spelling else None,
    )


def record_to_json(record: Record) -> Json:
    return {"notation": record.notation, "fields": [field_to_json(f) for f in record.fields]}


def record_from_json(data: Json, record_id: int | None = None) -> Record:
    fields = tuple(field_from_json(field) for field in data["fields"])
    return Record(fields, Notation(data["notation"]), record_id)


def fingerprint(*values: Any) -> str:
    """Make a short digest of JSON-like values, from which they cannot be read back."""
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:32]
