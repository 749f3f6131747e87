from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client

from gndedit.accounts import throttle
from gndedit.accounts.models import SignInAttempt
from tests.conftest import PASSWORD

NEW = "a phrase of some length"


def sign_in(password=PASSWORD, name="editor", address="192.0.2.1"):
    form = {"username": name, "password": password}
    return Client(REMOTE_ADDR=address).post("/accounts/login/", form).status_code


@pytest.fixture
def locked(editor):
    assert [sign_in("guess") for _ in range(6)] == [200] * 5 + [429]
    return editor


def test_a_lock_holds_against_the_right_password_but_not_for_others(locked, cataloguer):
    assert sign_in() == sign_in(name=" ｅditor") == 429
    assert sign_in(address="192.0.2.2") == sign_in(name="cataloguer") == 302
    assert sign_in() == 429


def test_a_lock_ends_by_itself(locked):
    SignInAttempt.objects.update(at=F("at") - timedelta(minutes=throttle.MINUTES))
    assert sign_in() == 302
    assert not SignInAttempt.objects.exists()


def test_an_unknown_name_is_locked_alike_and_not_stored(db):
    assert [sign_in("guess", "typed-password") for _ in range(6)] == [200] * 5 + [429]
    assert "typed-password" not in str(list(SignInAttempt.objects.values()))


def test_guesses_from_many_addresses_or_at_many_names_are_counted(editor, monkeypatch):
    monkeypatch.setattr(throttle, "MOST_FOR_NAME", 2)
    monkeypatch.setattr(throttle, "MOST_FOR_ADDRESS", 3)
    assert [sign_in("guess", address=f"198.51.100.{n}") for n in range(3)] == [200, 200, 429]
    assert [sign_in("guess", f"name{n}") for n in range(4)] == [200, 200, 200, 429]


def test_an_admins_reset_lifts_the_lock_and_ends_the_sessions(locked, admin, client):
    (theirs := Client()).force_login(locked)
    client.force_login(admin)
    form = {"password1": NEW, "password2": NEW, "usable_password": "true"}
    client.post(f"/admin/accounts/user/{locked.pk}/password/", form)
    assert (sign_in(), sign_in(NEW)) == (200, 302)
    assert theirs.get("/").status_code == 302


def test_users_change_their_own_password(cataloguer, client):
    (elsewhere := Client()).force_login(cataloguer)
    client.force_login(cataloguer)
    assert 'href="/accounts/password/"' in client.get("/").text

    def change(old, new):
        form = {"old_password": old, "new_password1": new, "new_password2": new}
        return client.post("/accounts/password/", form).status_code

    assert [change("guess", NEW), change(PASSWORD, "123"), change(PASSWORD, NEW)] == [200, 200, 302]
    assert (client.get("/").status_code, elsewhere.get("/").status_code) == (200, 302)
    assert sign_in(NEW, "cataloguer") == 302
