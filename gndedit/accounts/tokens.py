"""Makes tokens, and finds the one that a secret belongs to."""

import hashlib
import secrets
from contextlib import suppress

from django.db import OperationalError, transaction
from django.utils import timezone

from gndedit.accounts.models import Token, User

#: Lets the log's formatter, and any scanner for leaked secrets, recognise a token.
PREFIX = "gndedit_"
# Every request of a program asks this. Building the query would take longer than running it.
_LIVE_TOKEN = """
    SELECT t.id, t.user_id, t.digest, t.may_write, t.used_on, u.username, u.role, u.level
    FROM accounts_token t JOIN accounts_user u ON u.id = t.user_id
    WHERE t.digest = %s AND u.is_active
"""
#: In the model's order. Django loads any other column when it is used.
_OF_USER = ("id", "username", "role", "level", "is_active")


def issue(user: User, *, purpose: str = "", may_write: bool = False) -> tuple[Token, str]:
    """Make a token, and return it with its secret, which cannot be had again."""
    secret = PREFIX + secrets.token_hex(20)
    token = Token.objects.create(
        user=user, purpose=purpose, may_write=may_write, digest=_digest(secret), ending=secret[-4:]
    )
    return token, secret


def find(secret: str) -> Token | None:
    """Return the secret's token, unless it is revoked or its user is switched off."""
    for token in Token.objects.raw(_LIVE_TOKEN, [_digest(secret)]):
        columns = vars(token) | {"id": token.user_id, "is_active": True}
        token.user = User.from_db("default", _OF_USER, [columns[name] for name in _OF_USER])
        return token
    return None


def note_use(token: Token) -> None:
    """Keep the day of the last use. A finer time would make every reader wait for the lock."""
    if token.used_on != (today := timezone.localdate()):
        # A store that is full or locked can still be read.
        with suppress(OperationalError), transaction.atomic():
            Token.objects.filter(pk=token.pk).update(used_on=today)


def _digest(secret: str) -> str:
    # 160 random bits cannot be guessed, so a slow hash would only slow down each request.
    return hashlib.sha256(secret.encode("utf-8", "replace")).hexdigest()
