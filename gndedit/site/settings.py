"""Django's settings. What an installation may change comes from the environment."""

import hashlib
import os
from pathlib import Path

import dj_database_url

from gndedit.site.home import home, secret_key

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the checkout's top-level templates/ and static/ inside the package.
ASSETS = PACKAGE / "_assets" if (PACKAGE / "_assets").is_dir() else PACKAGE.parent

GNDEDIT_HOME = home()
SECRET_KEY = secret_key(GNDEDIT_HOME)
# The stand-in differs between installations, so that their local ids are never confused.
GNDEDIT_ISIL = (
    os.environ.get("GNDEDIT_ISIL") or f"ZZ-{hashlib.sha256(SECRET_KEY.encode()).hexdigest()[:8]}"
)
GNDEDIT_AGENCY = os.environ.get("GNDEDIT_AGENCY", "")


def _service(variable: str, default: str) -> str:
    """An address, or an empty string if the service is switched off."""
    address = os.environ.get(variable, default).strip()
    return "" if address.lower() == "off" else address


GNDEDIT_DNB_OAI = _service("GNDEDIT_DNB_OAI", "https://services.dnb.de/oai/repository")
GNDEDIT_DNB_SRU = _service("GNDEDIT_DNB_SRU", "https://services.dnb.de/sru/authorities")

DEBUG = False
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += os.environ.get("GNDEDIT_ALLOWED_HOSTS", "").replace(",", " ").split()

INSTALLED_APPS = [
    "gndedit.site",
    "gndedit.editor",
    "gndedit.backoffice",
    "gndedit.review",
    "gndedit.exchange",
    "gndedit.duplicates",
    "gndedit.search",
    "gndedit.records",
    "gndedit.jobs",
    "gndedit.codes",
    "gndedit.accounts",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "lucide",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "gndedit.accounts.access.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "gndedit.site.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "gndedit.review.queue.waiting_count",
                "gndedit.exchange.views.dnb.is_on",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "lucide.templatetags.lucide",
                "gndedit.codes.wording",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
# File names carry no hash, so browsers must ask again after an upgrade.
WHITENOISE_MAX_AGE = 0

DATABASES = {
    "default": dj_database_url.config(conn_max_age=None, conn_health_checks=True)
    if os.environ.get("DATABASE_URL")
    else {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(GNDEDIT_HOME / "gndedit.sqlite3"),
        "CONN_MAX_AGE": None,
    }
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Without IMMEDIATE, a transaction that reads and then writes fails at once under load.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL;",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "search"

# Every row of the editor posts its key, and every opened row its inputs.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 100_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20

LANGUAGE_CODE = "de"
LANGUAGES = [("de", "Deutsch"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
# The GND's stamps are in German local time.
TIME_ZONE = "Europe/Berlin"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "ERROR"},
    "loggers": {"django": {"level": "ERROR"}},
}
