"""How long one user waits, each as a multiple of B: the median of an empty signed-in view."""

import html
import json
import math
import re
import statistics
import time
from collections.abc import Callable, Sequence
from functools import partial
from random import Random
from typing import Any

from benchmarks import names, records
from benchmarks.browser import Answer, Browser, Failed, Program, editor, sheet

WARM_UP = 2
_MOST_SECONDS = 3
# Of fewer, the 95th percentile would be the slowest or next to it.
_FEWEST = 40
# The 95th percentile may take this many B.
_AT_ONCE, _API, _SEARCH, _WHOLE_RECORD, _TEN_QUERIES = 8, 10, 20, 50, 100

Ask = Callable[[], Answer]


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[math.ceil(share * len(values)) - 1]


def latencies(
    browser: Browser, program: Program, facts: dict[str, Any], samples: int, wanted: str = ""
) -> dict[str, Any]:
    """Each action is held against the B of its own seconds, since a machine's pace drifts."""
    rows: dict[str, Any] = {}
    all_empty: list[float] = []
    for name, target, ask in (
        *_actions(browser, facts),
        *_waiting_work(browser, facts),
        *_interfaces(program, facts),
    ):
        if not re.search(wanted, name):
            continue
        try:
            times, empty = _times(ask, lambda: browser.get("/empty/"), samples)
        except Failed as failure:
            rows[name] = {"target": target, "failed": str(failure)}
            continue
        slow = percentile(times, 0.95)
        all_empty += empty
        rows[name] = {
            "target": target,
            "samples": len(times),
            "median_ms": round(1000 * statistics.median(times), 1),
            "p95_ms": round(1000 * slow, 1),
            "p95_in_b": round(slow / statistics.median(empty), 1),
        }
    base = statistics.median(all_empty or [0])
    return {
        "b_ms": round(1000 * base, 2),
        "links_to_place": facts["links"],
        "waiting": facts["waiting"],
        "rows": rows,
    }


def _times(ask: Ask, ask_empty: Ask, samples: int) -> tuple[list[float], list[float]]:
    for _ in range(min(WARM_UP, samples)):
        ask()
    times: list[float] = []
    empty: list[float] = []
    end = time.monotonic() + _MOST_SECONDS
    while len(times) < samples and (len(times) < _FEWEST or time.monotonic() < end):
        times.append(ask().seconds)
        # The first would pay for what the action has pushed out of the processor's caches.
        ask_empty()
        empty.append(ask_empty().seconds)
    return times, empty


def _actions(browser: Browser, facts: dict[str, Any]) -> list[tuple[str, int, Ask]]:
    # Each run differs, or a second run's saves would change nothing.
    fresh, random = Random(), Random(1)
    big, place, person = facts["big"], facts["place"], facts["persons"][0]

    def name(surname: str = "") -> dict[str, str]:
        return {"sub_a": f"{surname or names.surname(random)}, {names.forename(random)}"}

    def page(address: str) -> Ask:
        return lambda: browser.get(address)

    def search(query: Callable[[], str]) -> Ask:
        return lambda: browser.get("/", htmx=True, q=query())

    def pick(tag: str, query: Callable[[], str]) -> Ask:
        return lambda: browser.get(f"{editor(person)}links/", htmx=True, tag=tag, q=query())

    def check(record: dict[str, Any]) -> Ask:
        return lambda: browser.post(f"{editor(record)}check/", sheet(record, "n1", "400", name()))

    def save(record: dict[str, Any], tag: str, text: str) -> Ask:
        def ask() -> Answer:
            inputs = {"sub_a": text.format(names.word(fresh.randrange(10**9)))}
            return browser.save(record, record["keys"][tag], tag, inputs)

        return ask

    def duplicate(surname: str) -> Ask:
        new = {"version": 0}
        return lambda: browser.post("/records/new/check/", sheet(new, "n1", "100", name(surname)))

    def start() -> str:
        return names.surname(random)[: random.randint(3, 7)]

    return [
        ("Live check of a subfield", _AT_ONCE, check(person)),
        ("Picklist: relation codes", _AT_ONCE, page("/picklists/codes/?tag=500&code=4")),
        ("Picklist: countries", _AT_ONCE, page("/picklists/codes/?tag=043&code=a")),
        ("Search: two letters", _SEARCH, search(lambda: names.surname(random)[:2])),
        ("Search: start of a surname", _SEARCH, search(start)),
        ("Search: Müller", _SEARCH, search(lambda: "Müller")),
        ("Search: Müller and a forename", _SEARCH, search(lambda: name("Müller")["sub_a"][:11])),
        ("Search: a whole name", _SEARCH, search(lambda: name()["sub_a"])),
        ("Search: without a GND number", _SEARCH, search(lambda: "number:none")),
        ("Link picker: person", _SEARCH, pick("500", start)),
        ("Link picker: place", _SEARCH, pick("551", start)),
        ("Index page", _SEARCH, lambda: browser.get("/index/", q=start())),
        ("Duplicate warning", _SEARCH, duplicate("")),
        ("Duplicate warning: Müller", _SEARCH, duplicate("Müller")),
        ("Open the editor, 160 names", _WHOLE_RECORD, page(editor(big))),
        ("Check the record, 160 names", _WHOLE_RECORD, check(big)),
        ("Save, 160 names", _WHOLE_RECORD, save(big, "400", "{}, Anna")),
        ("Page of the much-linked place", _SEARCH, page(f"/records/{place['id']}/")),
        (
            "Rename the much-linked place",
            _WHOLE_RECORD,
            save(place, "151", names.BIG_PLACE + "-{}"),
        ),
        ("Start page", _SEARCH, page("/")),
        ("Work lists", _SEARCH, page("/review/lists/")),
        ("Dashboard", _SEARCH, page("/review/dashboard/")),
        ("Admin: start", _SEARCH, page("/admin/")),
        ("Admin: users", _SEARCH, page("/admin/accounts/user/")),
    ]


def _waiting_work(browser: Browser, facts: dict[str, Any]) -> list[tuple[str, int, Ask]]:
    person_list, delivery = f"/lists/{facts['list']}/", f"/deliveries/{facts['delivery']}/"
    unsigned = f"/review/changes/{facts['unsigned']}/"
    card = ""

    def next_row() -> Answer:
        nonlocal card
        card = card or browser.get(f"{person_list}decide/").text
        form = {"choice": "new", "state": _found(r'name="state" value="(.*?)"', card)}
        answer = browser.post(_found(r'<form id="choice".*? action="(.*?)"', card), form)
        card = answer.text
        return answer

    def sign_off() -> Answer:
        nonlocal unsigned
        # A new record has its first version.
        answer = browser.submit(unsigned, {"decision": "sign", "version": 1})
        unsigned = answer.onward
        return answer

    pages = {
        "Queue": "/review/",
        "Queue: an item": f"/review/items/{facts['note']}/",
        "Duplicates list": "/duplicates/",
        "Duplicates: a pair": "/duplicates/{}/{}/".format(*facts["pair"]),
        "List: its table": person_list,
        "Sign-off: the list": "/review/changes/",
        "Sign-off: one person's": "/review/changes/?person=bench-filler",
        "Sign-off: of a person without work": "/review/changes/?person=bench1",
        "Sign-off: a record": unsigned,
        "Deliveries": "/deliveries/",
        "Delivery: its check": f"/deliveries/{facts['draft']}/",
        "Delivery: frozen": delivery,
        "Delivery: cover sheet": f"{delivery}cover/",
    }
    return [
        *((name, _SEARCH, partial(browser.get, address)) for name, address in pages.items()),
        ("List: decide, and the next row", _SEARCH, next_row),
        ("Sign-off: sign, and the next record", 2 * _SEARCH, sign_off),
    ]


def _found(pattern: str, page: str) -> str:
    if not (found := re.search(pattern, page)):
        raise Failed(f"The page lacks {pattern}")
    return html.unescape(found[1])


def _interfaces(program: Program, facts: dict[str, Any]) -> list[tuple[str, int, Ask]]:
    random = Random(2)

    def record() -> Answer:
        index = random.randrange(facts["size"])
        return program.get(f"/api/v1/gnd/{records.number(index)}")

    def start() -> str:
        return names.surname(random)[: random.randint(3, 7)]

    def query() -> dict[str, Any]:
        born = {"pid": "dateOfBirth", "v": random.randint(1600, 1990)}
        name = f"{names.surname(random)}, {names.forename(random)}"
        return {"query": name, "type": "DifferentiatedPerson", "properties": [born]}

    def reconcile() -> Answer:
        return program.post("/reconcile/", queries=json.dumps({at: query() for at in range(10)}))

    return [
        ("API: a record", _API, record),
        ("API: a suggestion", _API, lambda: program.get("/api/v1/suggestions", q=start())),
        (
            "Reconciliation: a suggestion",
            _API,
            lambda: program.get("/reconcile/suggest/entity", prefix=start()),
        ),
        ("Reconciliation: ten queries", _TEN_QUERIES, reconcile),
    ]
