from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("", include("gndedit.search.urls")),
    path("", include("gndedit.editor.urls")),
    path("", include("gndedit.exchange.urls")),
    path("review/", include("gndedit.review.urls")),
    path("accounts/", include("gndedit.accounts.urls")),
    path("admin/", admin.site.urls),
]
