"""The real settings, and one more address: the empty view whose time is B."""

from gndedit.site.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.urls"
