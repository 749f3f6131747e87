"""Search and suggestions."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_noop as _
from ninja import Query
from pydantic import BaseModel, Field, create_model

from gndedit.api.access import token_user
from gndedit.api.errors import ApiError
from gndedit.api.hits import living_hits
from gndedit.api.v1 import answers, presentation
from gndedit.api.v1.app import SEARCH, api
from gndedit.api.v1.texts import composed
from gndedit.codes.current import current_codes
from gndedit.gnd.codes import CodeLists
from gndedit.gnd.limits import QUERY_CHARACTERS
from gndedit.i18n import translatable
from gndedit.records.models import State, StoredRecord
from gndedit.search import query as queries
from gndedit.search.engine import SearchHit
from gndedit.search.pages import page_of_hits
from gndedit.search.registry import FILTERS, Filter, Rows

_LAST_OFFSET = 100_000
_QUOTE = translatable("A filter’s value cannot hold a quotation mark.")
_TOO_LONG = translatable("The query and its filters together may have {count} characters.")


def _about(one: Filter) -> str:
    values = {"explanation": one.explanation, "example": str(one.example).strip('"')}
    text = gettext("{explanation}, such as `{example}`.").format_map(values)
    return text if one.public else " ".join((text, gettext("Needs a token.")))


def _parameter(one: Filter) -> tuple[type, Any]:
    return str, Field("", max_length=QUERY_CHARACTERS, description=composed(partial(_about, one)))


if TYPE_CHECKING:
    Filters = BaseModel
else:
    Filters = create_model("Filters", **{one.name: _parameter(one) for one in FILTERS.values()})

Typed = Annotated[
    str,
    Query(
        max_length=QUERY_CHARACTERS,
        description=_("Names, years, numbers and filters, as on the search page."),
    ),
]


@api.get(
    "/records",
    tags=[SEARCH],
    response={200: answers.Hits, **answers.errors()},
    url_name="records",
    summary=_("Find records"),
    description=_(
        "The best hits come first. With neither a query nor a filter, list all that are active."
    ),
)
def search(
    request: HttpRequest,
    q: Typed = "",
    offset: Annotated[int, Field(ge=0, le=_LAST_OFFSET)] = 0,
    limit: Annotated[int, Field(ge=1, le=200)] = 20,
    *,
    filters: Query[Filters],
) -> HttpResponse:
    asked = _read(request, q, filters)
    if not (asked.text or asked.filters or asked.rows):
        asked.rows.append(Rows(StoredRecord.objects.filter(state=State.ACTIVE), column="id"))
    page, codes = page_of_hits(asked, offset=offset, limit=limit), current_codes()
    following = request.GET.copy()
    following["offset"] = str(page.end)
    hits = answers.Hits(
        total=page.total,
        total_is_exact=not page.capped,
        offset=offset,
        next=request.build_absolute_uri(f"?{following.urlencode()}") if page.has_next else None,
        records=[answers.Hit(**_hit(request, hit, codes)) for hit in page.hits],
        similar=[answers.Hit(**_hit(request, hit, codes)) for hit in page.near],
    )
    return answers.as_json(hits)


@api.get(
    "/suggestions",
    tags=[SEARCH],
    response={200: answers.Suggestions, **answers.errors()},
    summary=_("Suggest records"),
    description=_(
        "Complete what someone has begun to type. Merged and deleted records are left out."
    ),
)
def suggest(
    request: HttpRequest,
    q: Typed = "",
    limit: Annotated[int, Field(ge=1, le=50)] = 10,
    *,
    filters: Query[Filters],
) -> HttpResponse:
    asked, codes = _read(request, q, filters), current_codes()
    suggestions = [
        answers.Suggestion(
            **_hit(request, hit, codes), label=_label(hit.record), is_similar=bool(hit.near)
        )
        for hit in living_hits(asked, limit)
    ]
    return answers.as_json(answers.Suggestions(suggestions=suggestions))


def _read(request: HttpRequest, typed: str, filters: BaseModel) -> queries.Query:
    """Read the parameters as one query. Each is read alone first, so that an error can name it."""
    parts = {}
    for name, value in filters:
        if any(quote in value for quote in '"„“”'):
            raise ApiError(422, "query-invalid", _QUOTE, field=name)
        if value.strip():
            parts[name] = f'{name}:"{value}"'
    # Last, since it may open a quotation that it does not close.
    parts["q"] = typed
    whole = " ".join(parts.values())
    if len(whole) > QUERY_CHARACTERS:
        raise ApiError(422, "query-invalid", _TOO_LONG(count=QUERY_CHARACTERS), field="q")
    asked = queries.read_query(whole)
    if asked.private:
        token_user(request)
    if asked.problems:
        alone = ((name, queries.read_query(part).problems) for name, part in parts.items())
        name, problems = next((one for one in alone if one[1]), ("q", asked.problems))
        raise ApiError(422, "query-invalid", " ".join(problems), field=name)
    return asked


def _hit(request: HttpRequest, hit: SearchHit, codes: CodeLists) -> dict[str, Any]:
    """Return the members of `answers.Hit`."""
    return presentation.summary(request, hit.record, codes) | {"matched": hit.variant or None}


def _label(stored: StoredRecord) -> str:
    name = f"{stored.heading} ({stored.dates})" if stored.dates else stored.heading
    return f"{name}, {stored.description}" if stored.description else name
