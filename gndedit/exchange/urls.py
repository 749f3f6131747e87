from django.urls import path

from gndedit.exchange import views

urlpatterns = [path("records/<int:pk>.<slug:format_name>", views.download, name="download")]
