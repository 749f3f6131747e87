from tests.dnb.server import dnb  # noqa: F401
