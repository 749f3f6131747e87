from gndedit.accounts.models import User
from tests.conftest import PASSWORD

USERS = "/admin/accounts/user/"


def test_an_admin_adds_an_editor(client, admin):
    client.force_login(admin)
    form = {"username": "anna", "role": "editor", "level": 1}
    client.post(f"{USERS}add/", form | {"password1": PASSWORD, "password2": PASSWORD})
    assert client.login(username="anna", password=PASSWORD)
    assert client.get("/review/").status_code == 200


def test_an_admin_sets_a_forgotten_password(client, admin, editor):
    client.force_login(admin)
    new = "another long phrase"
    assert client.get(f"{USERS}{editor.pk}/password/").status_code == 200
    client.post(f"{USERS}{editor.pk}/password/", {"password1": new, "password2": new})
    assert client.login(username="editor", password=new)


def test_admins_change_roles_but_not_their_own(client, admin, editor):
    client.force_login(admin)
    for user in (admin, editor):
        form = {"username": user.username, "role": "cataloguer", "level": 3}
        assert client.post(f"{USERS}{user.pk}/change/", form).status_code == 302
    users = User.objects.order_by("username").values_list("role", "is_active")
    assert list(users) == [("admin", True), ("cataloguer", False)]


def test_nobody_is_deleted(client, admin, editor):
    client.force_login(admin)
    assert client.post(f"{USERS}{editor.pk}/delete/", {"post": "yes"}).status_code == 403
