import pytest

from gndedit.accounts.models import Role, User

PASSWORD = "correct horse battery"


def _user(role):
    @pytest.fixture(name=role.value)
    def fixture(db):
        return User.objects.create_user(role.value, PASSWORD, role=role, level=LEVELS[role])

    return fixture


LEVELS = {Role.CATALOGUER: 3, Role.EDITOR: 1, Role.ADMIN: 1}
_cataloguer, _editor, _admin = map(_user, Role)
