"""The shapes of the API's answers. Their descriptions become the OpenAPI description."""

from datetime import datetime
from typing import Any, Literal

from django.http import HttpResponse
from django.utils.translation import gettext_noop as _
from pydantic import BaseModel, Field


def as_json(answer: BaseModel, status: int = 200) -> HttpResponse:
    return HttpResponse(answer.model_dump_json(), "application/json", status)


def about(description: str, *examples: object) -> Any:
    """Describe a member that every answer has."""
    return Field(description=description, examples=list(examples) or None)


class Coded(BaseModel):
    __doc__ = _("A code of the GND with its meaning.")

    code: str
    label: str = about(
        _("In the language of `Accept-Language`. The code itself if it is unlisted.")
    )


class Summary(BaseModel):
    """What a list shows of a record."""

    id: int = about(_("The record's id in this installation. It never changes."), 12)
    gnd: str | None = about(_("The GND number, once the record has one."), "118540238")
    name: str = about(_("The preferred name."), "Goethe, Johann Wolfgang von")
    dates: str | None = about(_("The years of a life, as the GND spells them."), "1749-1832")
    description: str | None = about(_("A few words that tell namesakes apart."), "Schriftsteller")
    type: Coded = about(
        _("`p` person, `b` body, `f` conference, `g` place, `s` subject, `u` work.")
    )
    state: Literal["active", "redirect", "deleted"]
    url: str = about(_("The record in this API."))
    page: str = about(_("The record's page for people."))


class Hit(Summary):
    matched: str | None = about(_("The variant name that matched, if the preferred one did not."))


class Hits(BaseModel):
    total: int
    total_is_exact: bool = about(_("If false, there are more hits than `total`."))
    offset: int
    next: str | None = about(_("The address of the next page."))
    records: list[Hit]
    similar: list[Hit] = about(_("Names that are only like the query; on the first page alone."))


class Suggestion(Hit):
    label: str = about(_("One line to show."), "Goethe, Johann Wolfgang von (1749-1832), Dichter")
    is_similar: bool = about(_("The name is only like what was typed."))


class Suggestions(BaseModel):
    suggestions: list[Suggestion]


class NameParts(BaseModel):
    surname: str | None
    forename: str | None
    prefix: str | None = about(_("What follows the forename."), "von")
    personal_name: str | None = about(_("A name without a surname."), "Friedrich")
    numbering: str | None = about(_("Of a ruler or a pope."), "II.")
    addition: str | None = about(_("A title, territory or epithet."), "Preußen, König")


class VariantName(BaseModel):
    name: str
    kind: Coded | None = about(_("Such as a pseudonym or an earlier name."))
    script: str | None = about(_("ISO 15924."), "Cyrl")
    language: str | None = about(_("ISO 639-2/B."), "rus")


class Target(BaseModel):
    __doc__ = _("Something that a record refers to. Plain text has neither `id` nor `gnd`.")

    name: str
    id: int | None = about(_("Set if this installation holds the target."))
    gnd: str | None


class Relation(Target):
    type: Coded = about(_("The target's record type."))
    relation: Coded | None = about(_("What the target is to this record."))
    period: str | None = about(_("When the relation held."), "1775-1832")
    remark: str | None


class Event(BaseModel):
    date: str | None = about(_("ISO 8601, as far as it is known."), "1749-08-28", "1749")
    text: str | None = about(_("The date as the GND spells it, also a vague one."), "17XX")
    place: Target | None


class Period(BaseModel):
    text: str = about(_("As the GND spells it."), "1749-1832", "ca. 18. Jh.")
    kind: Coded | None


class Identifier(BaseModel):
    source: str = about(_("The other file."), "orcid")
    value: str
    url: str | None


class Note(BaseModel):
    text: str | None
    details: str | None
    url: str | None = about(_("Only an address that begins with `http://` or `https://`."))


class Publication(BaseModel):
    title: str
    subtitle: str | None
    year: str | None


class RecordField(BaseModel):
    key: str = about(_("Names the field in `PATCH`. It stays the same across versions."), "1-7")
    tag: str = about(_("The tag in PICA3."), "400")
    label: str = about(_("What the tag means."), "Abweichender Name")
    pica3: str | None = about(_("Null where PICA3 has no place for it."), "400 Göthe, Johann")


class OpenFlag(BaseModel):
    id: int
    reason: Coded
    message: str


class Work(BaseModel):
    __doc__ = _("What only the office sees.")

    status: Coded | None = about(_("How far the work done here has come. Null if there is none."))
    flags: list[OpenFlag]


class Record(Summary):
    uri: str | None = about(
        _("The record's address in the GND."), "https://d-nb.info/gnd/118540238"
    )
    version: int
    changed_at: datetime
    level: str | None = about(_("The cataloguing level: 1 is the best checked, 7 the least."))
    merged_into: Target | None = about(_("For a redirect, the record that took its place."))
    name_parts: NameParts | None = about(_("For a person."))
    variant_names: list[VariantName]
    birth: Event | None
    death: Event | None
    periods: list[Period] = about(_("All dates: of life, of activity, of existence."))
    genders: list[Coded]
    countries: list[Coded]
    languages: list[Coded]
    professions: list[Target]
    relations: list[Relation] = about(_("All references, with professions and places."))
    identifiers: list[Identifier]
    biography: list[Note]
    publications: list[Publication]
    sources: list[Note]
    fields: list[RecordField] = about(
        _("Every field, also those that the members above leave out.")
    )
    pica3: str = about(_("The whole record as the text that `PUT` takes."))
    work: Work | None = about(_("Null for a visitor."))


class FieldChange(BaseModel):
    before: RecordField | None
    after: RecordField | None
    moved: bool


class Version(BaseModel):
    version: int
    at: datetime
    action: Coded
    user: str | None = about(_("Null for the installation itself."))
    comment: str | None
    changes: list[FieldChange] = about(_("Empty for the first version."))


class History(BaseModel):
    versions: list[Version] = about(_("The newest first."))
    next: str | None = about(_("The address of the older ones."))


class Fault(BaseModel):
    field: str = about(_("The parameter, header or member of the body at fault."), "pica3")
    message: str
    rule: str | None = Field(None, description=_("The id of the cataloguing rule."))
    tag: str | None = Field(None, description=_("The record's field, by its tag in PICA3."))
    subfield: str | None = None
    line: int | None = Field(None, description=_("The line of the text that was sent, from 1."))


class Error(BaseModel):
    code: str = about(_("For programs; the same in every language."), "record-refused")
    message: str
    errors: list[Fault]


class Finding(BaseModel):
    rule: str
    level: Literal["error", "warning", "hint"]
    message: str
    tag: str
    subfield: str | None
    pica3: str | None = about(_("The field in question. Null if it is missing."))


class Outcome(BaseModel):
    outcome: Literal["created", "saved", "unchanged", "proposed"] = about(
        _("`proposed`: the record's level is above the user's, so the change waits for an editor.")
    )
    repeated: bool = about(_("This request had arrived before, and was not carried out again."))
    proposal: int | None = about(_("Its id among the record's flags."))
    findings: list[Finding] = about(_("What the rules say about the record as it is stored now."))
    record: Record


class Unread(BaseModel):
    __doc__ = _("A record of the input that is broken, or is no authority record.")

    number: int = about(_("Its place in the input, from 1."))
    line: int | None
    message: str


class CheckedRecord(BaseModel):
    number: int = about(_("Its place in the input, from 1."))
    name: str
    gnd: str | None
    findings: list[Finding]


class Checked(BaseModel):
    valid: bool = about(_("Every record was read, and none has an error."))
    format: str = about(_("The format in which the input was read."))
    records: list[CheckedRecord]
    unread: list[Unread]
    notes: list[str] = about(_("What was doubtful or left out in reading."))


class Loss(BaseModel):
    what: str
    count: int


class Converted(BaseModel):
    text: str
    media_type: str
    written: int = about(_("The number of records in `text`."))
    format: str = about(_("The format in which the input was read."))
    losses: list[Loss] = about(_("What has no place in the wanted format."))
    refused: list[str] = about(_("The records that the wanted format cannot hold at all."))
    unread: list[Unread]
    notes: list[str] = about(_("What was doubtful or left out in reading."))


def errors(*statuses: int) -> dict[int, type[BaseModel]]:
    """List an operation's errors, with those that every operation can have."""
    return dict.fromkeys(sorted({401, 413, 422, 429, *statuses}), Error)
