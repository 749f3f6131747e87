"""Strings of Django's admin that we translate, because its German is missing or differs."""

from django.utils.translation import gettext_noop

STRINGS = (
    gettext_noop("History"),
    gettext_noop("Save"),
    gettext_noop("Save and add another"),
    gettext_noop("Save and continue editing"),
    gettext_noop("After you’ve created a user, you’ll be able to edit more user options."),
    gettext_noop("Raw passwords are not stored, so there is no way to see the user’s password."),
    gettext_noop("Enter the same password as before, for verification."),
    gettext_noop("Reset password"),
    gettext_noop("Set password: %s"),
    gettext_noop("Enable password-based authentication for this user by setting a password."),
)
