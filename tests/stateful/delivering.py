"""Sign off, deliver, withdraw and answer. Nothing goes out unseen, twice, or changes once out."""

from collections import Counter, defaultdict
from itertools import count, pairwise

from django.db import connection
from hypothesis import strategies as st

from gndedit.deliveries.counting import count_unsettled
from gndedit.deliveries.models import SENT, UNSETTLED, Delivery, Item, ItemStatus, Kind
from gndedit.records.models import SignOff, Status, Work
from gndedit.records.models.work import UNSIGNED
from gndedit.records.work.content import content
from tests.deliveries.agency import file_of, gnd, set_isil
from tests.stateful.office import Office, action, choices, editors, pick, timings
from tests.stateful.pages import posting_to
from tests.stateful.snapshots import words_in


def having(*statuses):
    return list(Work.objects.filter(status__in=statuses).order_by("pk"))


def unanswered():
    return list(Item.objects.filter(status=ItemStatus.OPEN).order_by("pk"))


def _words(record):
    return set(words_in([field.subfields for field in record.fields]))


class Delivering(Office):
    def __init__(self):
        super().__init__()
        set_isil()
        #: For each record, the words that it had when an editor signed it off.
        self.signed = defaultdict(set)
        #: The words that came by import, and so need no sign-off.
        self.imported = set(self.now.words)
        #: The files of each frozen delivery.
        self.files = {}
        self._serials = count(1)

    def sign(self, who, pk, timing):
        seen, version = set(self.now.words_of(pk)), self.now.versions[pk]
        signings = SignOff.objects.filter(record=pk, verdict=SignOff.Verdict.SIGNED)

        def judge(effect):
            effect.changes_no_record()
            if effect.answer.status == 200 and signings.filter(version=version).exists():
                self.effects["signed off"] += 1
                self.signed[pk] |= seen

        form = self.open(who, f"/review/changes/{pk}/").form("//button[@value='sign']")
        if timing is None:
            return form and judge(self.send(form))
        return self.submit(form, timing, judge)

    @action(lambda self: having(*UNSIGNED), who=editors, work=choices, timing=timings)
    def sign_off(self, who, work, timing):
        self.sign(who, pick(having(*UNSIGNED), work).pk, timing)

    @action(lambda self: having(Status.IN_PROGRESS), who=editors, work=choices, timing=timings)
    def send_back(self, who, work, timing):
        pk, word = pick(having(Status.IN_PROGRESS), work).pk, self.new_word()

        def judge(effect):
            effect.changes_no_record()
            if said := list(SignOff.objects.filter(comment=word)):
                self.effects["sent back"] += 1
                assert [(one.record_id, one.user.username) for one in said] == [(pk, who)]

        form = self.open(who, f"/review/changes/{pk}/").form("//button[@value='return']")
        self.submit(form and form.filled({"comment": word}), timing, judge)

    @action(lambda self: having(Status.SENT_BACK), work=choices, timing=timings)
    def hand_in_again(self, work, timing):
        work = pick(having(Status.SENT_BACK), work)

        def judge(effect):
            effect.changes_no_record()
            self.effects["handed in"] += effect.answer.reports("waits for sign-off again")

        if work.author:
            page = self.open(work.author.username, "/review/mine/")
            self.submit(page.form(posting_to(f"/{work.pk}/resubmit/")), timing, judge)

    @action(
        lambda self: having(Status.SIGNED_OFF, Status.IN_PROGRESS),
        weight=2,
        who=editors,
        timing=timings,
    )
    def deliver(self, who, timing):
        """Sign off first if nothing waits, or few runs would get this far."""
        if not having(Status.SIGNED_OFF):
            for work in having(Status.IN_PROGRESS):
                self.sign(who, work.pk, None)
        if not (form := self.open(who, "/deliveries/").form(posting_to("/check/"))):
            return
        check = self.send(form)
        check.changes_no_record()

        def judge(effect):
            effect.changes_no_record()
            for delivery in Delivery.objects.exclude(number=None).exclude(pk__in=self.files):
                self.effects["delivered"] += 1
                assert effect.answer.reports("frozen")
                self.files[delivery.pk] = _files(delivery)
                for item in delivery.items.all():
                    pk, words = item.record_id, _words(item.content.records()[1])
                    now = effect.after.records[pk]
                    # A name that an update added, and nobody confirmed, may stay at home.
                    due = now.with_fields(f for f in now.fields if not f.details.automated)
                    assert _words(due) <= words <= _words(now), f"{pk} went out with {words}"
                    assert words <= self.signed[pk] | self.imported, f"{pk} went out unseen"

        self.submit(check.answer.form(posting_to("/freeze/")), timing, judge)

    @action(lambda self: unanswered(), who=editors, item=choices, timing=timings)
    def withdraw_delivery(self, who, item, timing):
        delivery = pick(unanswered(), item).delivery

        def judge(effect):
            effect.changes_no_record()
            assert not delivery.items.filter(status=ItemStatus.OPEN)
            self.effects["delivery withdrawn"] += effect.answer.reports("withdrawn")

        page = self.open(who, delivery.get_absolute_url())
        self.submit(page.form(posting_to("/withdraw/")), timing, judge)

    @action(
        lambda self: unanswered(),
        weight=3,
        who=editors,
        item=choices,
        refuses=st.sampled_from([False, False, True]),
        timing=timings,
    )
    def answer(self, who, item, refuses, timing):
        item = pick(unanswered(), item)
        pk, number, reason = item.record_id, gnd(next(self._serials)), f"no {self.new_word()}"
        said = reason if refuses else number if item.kind == Kind.NEW else "ok"
        form = self.open(who, "/deliveries/").form(posting_to("/answers/"))
        preview = self.send(form.filled({"text": f"ID;Reason\n{pk};{said}\n"}))
        preview.changes_no_record()

        def judge(effect):
            effect.stays_within()
            assert effect.after.live == effect.before.live
            assert set(effect.changed) <= {effect.before.survivor(pk)}
            assert all(effect.after.stored[one].gnd == number for one in effect.changed)
            assert SignOff.objects.filter(comment=reason).count() <= 1
            self.effects["answered"] += item not in unanswered()

        self.submit(preview.answer.form(posting_to("/apply/")), timing, judge)

    def always_work_has_a_status_and_is_signed_only_as_seen(self, effect):
        now, statuses = effect.after, dict(Work.objects.values_list("pk", "status"))
        if effect.form.address.startswith("/import/"):
            self.imported |= set(effect.gained)
        for pk in now.live:
            if made_here := set(now.words_of(pk)) - self.imported:
                assert pk in statuses, f"the work {made_here} on {pk} has no status"
            is_judged = effect.form.address.startswith(f"/review/changes/{pk}/")
            if made_here and statuses[pk] not in UNSIGNED and not is_judged:
                assert made_here <= self.signed[pk], f"{pk} is {statuses[pk]} with unseen work"

    def always_what_is_delivered_waits_in_a_delivery(self, effect):
        waiting = {one.record_id for one in unanswered()}
        assert {work.pk for work in having(Status.DELIVERED)} <= waiting
        due = Item.objects.filter(UNSETTLED).values_list("delivery", flat=True)
        assert count_unsettled(Delivery.objects.all()) == Counter(due)
        for one in Delivery.objects.exclude(number=None):
            assert one.kinds == Counter(one.items.values_list("kind", flat=True))

    def always_no_record_goes_out_twice_unchanged(self, effect):
        sent = Item.objects.filter(status__in=SENT).select_related("content")
        for one, other in pairwise(sent.order_by("record", "pk")):
            if one.record_id == other.record_id:
                was, now = (content(item.content.records()[1]) for item in (one, other))
                assert [f.content for f in was] != [f.content for f in now]
                assert other.kind != Kind.NEW or one.status == ItemStatus.REFUSED

    def teardown(self):
        try:
            if not connection.needs_rollback:
                for pk, files in self.files.items():
                    assert _files(Delivery.objects.get(pk=pk)) == files, "a frozen file changed"
        finally:
            super().teardown()


def _files(delivery):
    return [file_of(delivery, "pica3", kind) for kind in (Kind.NEW, Kind.CHANGED)]
