from django.urls import path

from gndedit.jobs import views

urlpatterns = [
    path("<int:pk>/", views.progress, name="job"),
    path("<int:pk>/cancel/", views.cancel, name="cancel_job"),
    path("<int:pk>/resume/", views.resume, name="resume_job"),
]
