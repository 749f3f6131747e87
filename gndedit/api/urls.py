from django.urls import include, path

from gndedit.api import token_pages
from gndedit.api.access import offering_basic
from gndedit.api.beacon import beacon
from gndedit.api.oai.verbs import provider

urlpatterns = [
    path("oai/", offering_basic(provider), name="oai"),
    # Harvesters are often given the address without its slash, and a redirect would lose a POST.
    path("oai", provider),
    path("api/v1/", include("gndedit.api.v1.urls")),
    path("beacon.txt", beacon, name="beacon"),
    path("accounts/tokens/", token_pages.own_tokens, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", token_pages.revoke, name="revoke-token"),
    path("", include("gndedit.api.reconciliation.urls")),
]
