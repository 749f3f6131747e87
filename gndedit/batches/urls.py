from django.urls import path

from gndedit.batches import views
from gndedit.batches.models import Stage

urlpatterns = [
    path("", views.new_batch, name="batches"),
    path("<int:pk>/", views.batch_page, name="batch"),
    path("<int:pk>/start/", views.advance, {"stage": Stage.CHANGE}, name="start_batch"),
    path("<int:pk>/undo/", views.advance, {"stage": Stage.UNDO}, name="undo_batch"),
]
