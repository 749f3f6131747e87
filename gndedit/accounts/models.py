from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    """Each role may do all that the ones before it may."""

    CATALOGUER = "cataloguer", _("Cataloguer")
    EDITOR = "editor", _("Editor")
    ADMIN = "admin", _("Admin")


#: The GND's levels for the editorial office of a network, a local one, and trained staff.
DEFAULT_LEVELS = {Role.ADMIN: 1, Role.EDITOR: 2, Role.CATALOGUER: 3}


class UserManager(BaseUserManager["User"]):
    def create_user(
        self,
        username: str,
        password: str | None = None,
        *,
        role: str = Role.CATALOGUER,
        level: int | None = None,
    ) -> "User":
        user = self.model(username=username, role=role, level=level or DEFAULT_LEVELS[Role(role)])
        user.set_password(password)
        user.full_clean()
        user.save()
        return user

    def create_superuser(self, username: str, password: str | None = None) -> "User":
        return self.create_user(username, password, role=Role.ADMIN)


class User(AbstractBaseUser):
    username = models.CharField(
        _("user name"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    role = models.CharField(_("role"), max_length=16, choices=Role, default=Role.CATALOGUER)
    level = models.PositiveSmallIntegerField(
        _("GND level"),
        choices=[(level, str(level)) for level in range(1, 8)],
        default=DEFAULT_LEVELS[Role.CATALOGUER],
    )
    is_active = models.BooleanField(_("may sign in"), default=True)

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = "username"

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")

    @property
    def is_editor(self) -> bool:
        return self.is_active and self.role in (Role.EDITOR, Role.ADMIN)

    @property
    def is_admin(self) -> bool:
        return self.is_active and self.role == Role.ADMIN

    # Django's admin asks these; the role is the only answer.
    @property
    def is_staff(self) -> bool:
        return self.is_admin

    def has_perm(self, permission: str, obj: Any = None) -> bool:
        return self.is_admin

    def has_module_perms(self, app_label: str) -> bool:
        return self.is_admin


class SetupLink(models.Model):
    """The digest of the one-time link that creates the first admin."""

    digest = models.CharField(max_length=64, primary_key=True)

    def __str__(self) -> str:
        return self.digest


class SignInAttempt(models.Model):
    """A recent sign-in that failed, or is still being checked."""

    account = models.CharField(max_length=64, db_index=True)
    address = models.TextField(db_index=True)
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return self.address


class VisitorAccess(models.Model):
    """One row at most. Without it, everything needs a sign-in."""

    may_read = models.BooleanField(
        _("Visitors may read without signing in"),
        default=False,
        help_text=_(
            "Opens the search, the index, record pages and the download of single records. "
            "Drafts, flags, the history, uploads and user names stay closed."
        ),
    )

    class Meta:
        verbose_name = verbose_name_plural = _("Access for visitors")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)
