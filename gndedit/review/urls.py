from django.urls import path

from gndedit.review import views

urlpatterns = [
    path("", views.flagged, name="review"),
    path("records/<int:pk>/flag/", views.flag, name="flag"),
    path("flags/<int:pk>/clear/", views.clear, name="clear-flag"),
]
