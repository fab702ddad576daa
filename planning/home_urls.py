"""Apart from the other routes, so that every area can name it without planning's prefix."""

from django.urls import path

from planning.views.home import today

urlpatterns = [path("", today, name="home")]
