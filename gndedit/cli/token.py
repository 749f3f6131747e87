"""`gndedit token`."""

import click

from gndedit.cli.console import echo_err, help_text, language, result
from gndedit.cli.user import user_named
from gndedit.gnd.messages import GndeditError, Text
from gndedit.site.database.store import open_store

_SWITCHED_OFF = Text(
    "The user “{name}” is deactivated, so a token would not work.",
    "Der Benutzer „{name}“ ist deaktiviert; ein Token würde nicht funktionieren.",
)
_LONG = Text("The purpose may have {most} characters.", "Der Zweck darf {most} Zeichen haben.")
_NO_TOKEN = Text(
    "There is no token number {number}. “gndedit token list” shows the numbers.",
    "Ein Token mit der Nummer {number} gibt es nicht. „gndedit token list“ zeigt die Nummern.",
)
_REVOKED = Text("Token {number} of {name} is revoked.", "Token {number} von {name} ist widerrufen.")


@click.group(help=help_text("Manage tokens for programs.", "Tokens für Programme verwalten."))
def token() -> None:
    pass


@token.command(help=help_text("Print a new token.", "Ein neues Token ausgeben."))
@click.argument("name", metavar="USER")
@click.option(
    "--write", is_flag=True, help=help_text("Let it change records.", "Es darf Datensätze ändern.")
)
@click.option("--purpose", default="", help=help_text("What it is for.", "Verwendungszweck."))
def add(name: str, write: bool, purpose: str) -> None:
    open_store(language())
    from gndedit.accounts import tokens
    from gndedit.accounts.models import Token

    owner = user_named(name)
    if not owner.is_active:
        raise GndeditError(_SWITCHED_OFF(name=name))
    if len(purpose) > (most := Token._meta.get_field("purpose").max_length or 0):
        raise GndeditError(_LONG(most=most))
    result(tokens.issue(owner, purpose=" ".join(purpose.split()), may_write=write)[1])


@token.command("list", help=help_text("List the tokens.", "Die Tokens auflisten."))
@click.argument("name", metavar="[USER]", required=False)
def list_(name: str | None) -> None:
    open_store(language())
    from gndedit.accounts.models import Token

    chosen = user_named(name).tokens.all() if name else Token.objects.all()
    for one in chosen.select_related("user").order_by("pk"):
        right = "write" if one.may_write else "read"
        cells = one.pk, one.user, right, one.ending, one.used_on or "-", one.purpose
        result("\t".join(map(str, cells)))


@token.command(help=help_text("Revoke a token.", "Ein Token widerrufen."))
@click.argument("number", type=click.IntRange(1))
def revoke(number: int) -> None:
    open_store(language())
    from gndedit.accounts.models import Token

    if not (found := Token.objects.filter(pk=number).first()):
        raise GndeditError(_NO_TOKEN(number=number))
    found.delete()
    echo_err(_REVOKED(number=number, name=found.user.username))
