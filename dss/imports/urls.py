from django.urls import path

from dss.imports import views

urlpatterns = [path("<int:upload_id>/", views.preview, name="import-preview")]
