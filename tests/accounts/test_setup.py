import pytest

from gndedit.accounts.models import User
from gndedit.accounts.setup import new_setup_path
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db


def account(name, password=PASSWORD):
    return {"username": name, "password1": password, "password2": password}


def test_the_link_creates_one_admin_and_signs_them_in(client):
    path = new_setup_path()
    assert client.get(path).status_code == 200
    assert client.post(path, account("ada")).url == "/"
    assert client.get("/admin/").status_code == 200
    # Not even the loss of that admin revives it.
    User.objects.update(is_active=False)
    assert client.post(path, account("eve")).status_code == 404
    assert list(User.objects.values_list("username", "role", "level")) == [("ada", "admin", 1)]


def test_a_weak_password_does_not_use_the_link_up(client):
    path = new_setup_path()
    assert "password2" in client.post(path, account("ada", "12345")).context["form"].errors
    assert client.post(path, account("ada")).status_code == 302


def test_a_new_link_ends_the_old_one(client):
    old, new = new_setup_path(), new_setup_path()
    assert [client.get(path).status_code for path in (old, new)] == [404, 200]


def test_an_admin_from_the_command_line_ends_the_link(client):
    path = new_setup_path()
    User.objects.create_superuser("ada", PASSWORD)
    assert client.get(path).status_code == 404
    assert new_setup_path() is None
