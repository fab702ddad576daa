from rest_framework.routers import SimpleRouter

from planning.api.entries import ENTRY_VIEWSETS
from planning.api.job_lists import JobListViewSet
from planning.api.plans import PlanViewSet
from planning.api.shops import ShopViewSet

_router = SimpleRouter()
_router.register("shops", ShopViewSet, basename="api-shop")
_router.register("plans", PlanViewSet, basename="api-plan")
_router.register("sequences", JobListViewSet, basename="api-sequence")
for _viewset in ENTRY_VIEWSETS:
    _router.register(rf"shops/(?P<shop_id>[0-9]{{1,18}})/{_viewset.section}", _viewset, f"api-{_viewset.section}")

urlpatterns = _router.urls
