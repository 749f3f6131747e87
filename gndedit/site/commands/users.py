"""`gndedit user`."""

import sys

import click
from django.core.exceptions import ValidationError

from gndedit.gnd.messages import GndeditError, Text
from gndedit.site.commands.console import language, tell, words
from gndedit.site.store import open_store

_ADDED = Text("{name} added as {role}, level {level}.", "{name} angelegt: {role}, Level {level}.")
_NOT_ADDED = Text("{name} was not added: {cause}", "{name} wurde nicht angelegt: {cause}")
_NO_PASSWORD = Text("The password is empty.", "Das Passwort ist leer.")
_NO_TERMINAL = Text(
    "There is no terminal to ask for the password. Use --password-stdin.",
    "Ohne Terminal lässt sich das Passwort nicht erfragen. Verwenden Sie --password-stdin.",
)


@click.group(help=words("Manage users.", "Benutzer verwalten."))
def user() -> None:
    pass


@user.command(help=words("Add a user.", "Einen Benutzer anlegen."))
@click.argument("name")
@click.option("--role", required=True, type=click.Choice(["cataloguer", "editor", "admin"]))
@click.option(
    "--level",
    type=click.IntRange(1, 7),
    help=words(
        "GND level. Default: cataloguer 3, editor 2, admin 1.",
        "GND-Level. Vorgabe: cataloguer 3, editor 2, admin 1.",
    ),
)
@click.option(
    "--password-stdin",
    is_flag=True,
    help=words("Read the password from standard input.", "Passwort von der Standardeingabe lesen."),
)
def add(name: str, role: str, level: int | None, password_stdin: bool) -> None:
    open_store(language())
    from gndedit.accounts.models import User

    if password_stdin:
        password = sys.stdin.readline().rstrip("\r\n")
    elif not sys.stdin.isatty():
        raise GndeditError(_NOT_ADDED(name=name, cause=_NO_TERMINAL))
    else:
        again = words("Password again", "Passwort wiederholen")
        password = click.prompt(
            words("Password", "Passwort"), hide_input=True, confirmation_prompt=again, err=True
        )
    if not password:
        raise GndeditError(_NOT_ADDED(name=name, cause=_NO_PASSWORD))
    try:
        added = User.objects.create_user(name, password, role=role, level=level)
    except ValidationError as error:
        raise GndeditError(_NOT_ADDED(name=name, cause=" ".join(error.messages))) from error
    tell(_ADDED(name=name, role=added.get_role_display(), level=added.level))
