from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from dss.web import views

_APIS = (
    "dss.accounts.api",
    "dss.history.api",
    "dss.jobs.api",
    "fitting.api",
    "mcda.api",
    "planning.api.urls",
    "queueing.api",
    "tours.api",
)

urlpatterns = [
    path("", include("planning.home_urls")),
    path("healthz", views.health, name="health"),
    path("", include("dss.accounts.urls")),
    path("history/", include("dss.history.urls")),
    path("imports/", include("dss.imports.urls")),
    path("jobs/", include("dss.jobs.urls")),
    path("", include("planning.urls")),
    path("studies/", include("mcda.urls")),
    path("queues/", include("queueing.urls")),
    path("tours/", include("tours.urls")),
    path("fits/", include("fitting.urls")),
    *(path("api/v1/", include(module)) for module in _APIS),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(template_name="api_browser.html"), name="api-docs"),
]

handler400 = views.bad_request
handler404 = views.not_found
handler500 = views.failure
