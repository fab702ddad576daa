from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from dss.web import views

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="planning:home"), name="home"),
    path("healthz", views.health, name="health"),
    path("", include("dss.accounts.urls")),
    path("jobs/", include("dss.jobs.urls")),
    path("", include("planning.urls")),
    path("studies/", include("mcda.urls")),
    path("queues/", include("queueing.urls")),
    path("tours/", include("tours.urls")),
    path("fits/", include("fitting.urls")),
    path("api/v1/", include("dss.jobs.api")),
    path("api/v1/", include("fitting.api")),
    path("api/v1/", include("mcda.api")),
    path("api/v1/", include("planning.api.urls")),
    path("api/v1/", include("queueing.api")),
    path("api/v1/", include("tours.api")),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(url_name="schema"), name="api-docs"),
]

handler400 = views.bad_request
handler404 = views.not_found
