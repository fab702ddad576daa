from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from dss.accounts import views

urlpatterns = [
    path("setup/<slug:secret>/", views.setup, name="setup"),
    path("sign-in/", LoginView.as_view(template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke_token, name="revoke-token"),
]
