from django.urls import include, path

from gndedit.backoffice.admin import site as backoffice

urlpatterns = [
    path("", include("gndedit.search.urls")),
    path("", include("gndedit.editor.urls")),
    path("", include("gndedit.exchange.urls")),
    path("", include("gndedit.duplicates.urls")),
    path("review/", include("gndedit.review.urls")),
    path("jobs/", include("gndedit.jobs.urls")),
    path("accounts/", include("gndedit.accounts.urls")),
    path("admin/", backoffice.urls),
]
