from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from dss.accounts.views import gate, own, team

urlpatterns = [
    path("setup/<slug:secret>/", gate.setup, name="setup"),
    path("join/<slug:secret>/", gate.join, name="join"),
    path("reset/<slug:secret>/", gate.reset, name="reset"),
    path("sign-in/", gate.SignIn.as_view(), name="sign-in"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("no-workspace/", gate.no_workspace, name="no-workspace"),
    path("account/", own.account, name="account"),
    path("workspaces/<int:workspace_id>/open/", own.switch, name="switch-workspace"),
    path("workspaces/<int:workspace_id>/leave/", own.leave, name="leave-workspace"),
    path("tokens/", own.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", own.revoke_token, name="revoke-token"),
    path("team/", team.page, name="team"),
    path("team/name/", team.rename, name="rename-workspace"),
    path("team/invitations/", team.invite, name="invite"),
    path("team/invitations/<int:invitation_id>/withdraw/", team.withdraw, name="withdraw"),
    path("team/members/<int:member_id>/role/", team.change_role, name="change-role"),
    path("team/members/<int:member_id>/remove/", team.remove, name="remove-member"),
    path("team/members/<int:member_id>/reset/", team.reset, name="reset-password"),
]
