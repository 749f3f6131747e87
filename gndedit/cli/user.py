"""`gndedit user`."""

import sys
from typing import TYPE_CHECKING

import click
from django.core.exceptions import ValidationError

from gndedit.cli.console import echo_err, help_text, language, translate
from gndedit.gnd.messages import GndeditError, Text
from gndedit.site.database.store import open_store

if TYPE_CHECKING:
    from gndedit.accounts.models import User

_ADDED = Text("{name} added as {role}, level {level}.", "{name} angelegt: {role}, Level {level}.")
_NOT_ADDED = Text("{name} was not added: {cause}", "{name} wurde nicht angelegt: {cause}")
_SET = Text("{name} has a new password.", "{name} hat ein neues Passwort.")
_NOT_SET = Text("The password stays as it was: {cause}", "Das Passwort bleibt unverändert: {cause}")
_UNKNOWN = Text("There is no user “{name}”.", "Den Benutzer „{name}“ gibt es nicht.")
_NO_PASSWORD = Text("The password is empty.", "Das Passwort ist leer.")
_NO_TERMINAL = Text(
    "There is no terminal to ask for the password. Use --password-stdin.",
    "Ohne Terminal lässt sich das Passwort nicht erfragen. Verwenden Sie --password-stdin.",
)
_password_stdin = click.option(
    "--password-stdin",
    is_flag=True,
    help=help_text(
        "Read the password from standard input.", "Passwort von der Standardeingabe lesen."
    ),
)


@click.group(help=help_text("Manage users.", "Benutzer verwalten."))
def user() -> None:
    pass


@user.command(help=help_text("Add a user.", "Einen Benutzer anlegen."))
@click.argument("name")
@click.option("--role", required=True, type=click.Choice(["cataloguer", "editor", "admin"]))
@click.option(
    "--level",
    type=click.IntRange(1, 7),
    help=help_text(
        "GND level. Default: cataloguer 3, editor 2, admin 1.",
        "GND-Level. Vorgabe: cataloguer 3, editor 2, admin 1.",
    ),
)
@_password_stdin
def add(name: str, role: str, level: int | None, password_stdin: bool) -> None:
    open_store(language())
    from gndedit.accounts.models import User

    try:
        added = User.objects.create_user(name, _asked(password_stdin), role=role, level=level)
    except ValidationError as error:
        raise GndeditError(_NOT_ADDED(name=name, cause=" ".join(error.messages))) from error
    echo_err(_ADDED(name=name, role=added.get_role_display(), level=added.level))


@user.command(help=help_text("Set a user's password.", "Das Passwort eines Benutzers setzen."))
@click.argument("name")
@_password_stdin
def password(name: str, password_stdin: bool) -> None:
    open_store(language())
    found = user_named(name)
    try:
        found.set_password(_asked(password_stdin))
    except ValidationError as error:
        raise GndeditError(_NOT_SET(cause=" ".join(error.messages))) from error
    found.save(update_fields=["password"])
    echo_err(_SET(name=name))


def user_named(name: str) -> "User":
    """Return the user, or raise `GndeditError`. The store must be open."""
    from gndedit.accounts.models import User

    if not (found := User.objects.filter(username=name).first()):
        raise GndeditError(_UNKNOWN(name=name))
    return found


def _asked(from_stdin: bool) -> str:
    """Ask for a password, and validate it as the pages do."""
    from django.contrib.auth.password_validation import validate_password

    if from_stdin:
        typed: str = sys.stdin.readline().rstrip("\r\n")
    elif not sys.stdin.isatty():
        raise ValidationError(translate(_NO_TERMINAL))
    else:
        again = help_text("Password again", "Passwort wiederholen")
        typed = click.prompt(
            help_text("Password", "Passwort"), hide_input=True, confirmation_prompt=again, err=True
        )
    if not typed:
        raise ValidationError(translate(_NO_PASSWORD))
    validate_password(typed)
    return typed
