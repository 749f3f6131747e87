from django.urls import path

from gndedit.search import views

urlpatterns = [
    path("", views.search_page, name="search"),
    path("index/", views.index_page, name="index"),
    path("gnd/<str:number>", views.by_gnd_number, name="gnd"),
    path("gnd/<str:number>/", views.by_gnd_number, name="gnd-with-slash"),
]
