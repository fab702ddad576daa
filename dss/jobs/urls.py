from django.urls import path

from dss.jobs import views

urlpatterns = [
    path("", views.job_list, name="jobs"),
    path("<int:job_id>/", views.job_detail, name="job"),
    path("<int:job_id>/stop/", views.stop_job, name="stop-job"),
    path("<int:job_id>/cancel/", views.cancel_job, name="cancel-job"),
    path("<int:job_id>/retry/", views.retry_job, name="retry-job"),
]
