from django.urls import path

from dss.history import views

urlpatterns = [path("", views.index, name="history"), path("<int:change_id>/undo/", views.undo, name="undo-change")]
