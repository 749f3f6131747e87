from django.urls import path
from django.views.generic import TemplateView

_page = TemplateView.as_view(template_name="base.html")
urlpatterns = [
    path("records/new/", _page, name="new"),
    path("records/<int:pk>/", _page, name="record"),
    path("records/<int:pk>/edit/", _page, name="edit"),
]
