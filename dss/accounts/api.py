"""The team and its tokens over REST. A secret is in the answer that makes it, and never again."""

from typing import Annotated, Any

from django.db.models import QuerySet
from django.urls import reverse
from drf_spectacular.utils import extend_schema, inline_serializer
from pydantic import Field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.accounts.models import ApiToken, Invitation, Membership
from dss.accounts.roles import OWNERS, READERS, Access, Role, for_everyone, for_owners
from dss.accounts.services import team, tokens
from dss.accounts.services.secrets import digest
from dss.api.views import WorkspaceViewSet
from dss.documents import Document, Name, Text, parse


class RoleChange(Document):
    role: Role


class NewInvitation(RoleChange):
    note: Annotated[Text, Field(max_length=100)] = ""


class NewToken(Document):
    name: Annotated[Name, Field(max_length=100)]
    read_only: bool = False


class MemberSerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="user.username")

    class Meta:
        model = Membership
        fields = ["id", "user", "role"]
        ref_name = "TeamMember"


class InvitationSerializer(serializers.ModelSerializer):
    link = serializers.URLField(required=False)

    class Meta:
        model = Invitation
        fields = ["id", "role", "note", "expires", "link"]


class TokenSerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="user.username")
    token = serializers.CharField(required=False)

    class Meta:
        model = ApiToken
        fields = ["id", "name", "prefix", "read_only", "user", "created", "token"]


class TeamViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    keeps_answers = False  # they hold secrets

    @property
    def membership(self) -> Membership:
        return self.workspace.memberships.get(user=self.user)

    def link(self, name: str, secret: str) -> dict[str, Any]:
        return {"link": self.request.build_absolute_uri(reverse(name, args=[secret]))}


class MemberViewSet(TeamViewSet):
    """The workspace's members."""

    queryset = Membership.objects.none()
    serializer_class = MemberSerializer
    access = Access(READERS, OWNERS)
    exact_filters = ("role",)

    def get_queryset(self) -> QuerySet[Membership]:
        return team.members_of(self.workspace)

    def perform_destroy(self, instance: Membership) -> None:
        team.remove_member(instance)

    @extend_schema(request=RoleChange)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change a member's role."""
        team.change_role(member := self.get_object(), parse(RoleChange, request.data).role)
        return Response(MemberSerializer(member).data)

    @extend_schema(request=None, responses={201: inline_serializer("Link", {"link": serializers.URLField()})})
    @action(detail=True, methods=["post"], url_path="password-reset")
    def reset(self, request: Request, pk: str) -> Response:
        """A link with which the member chooses a new password."""
        return Response(self.link("reset", team.offer_reset(self.membership, self.get_object())), status=201)


class InvitationViewSet(TeamViewSet):
    """The invitations that are open."""

    queryset = Invitation.objects.none()
    serializer_class = InvitationSerializer
    access = for_owners

    def get_queryset(self) -> QuerySet[Invitation]:
        return team.open_invitations().filter(workspace=self.workspace)

    def perform_destroy(self, instance: Invitation) -> None:
        team.withdraw(instance)

    @extend_schema(request=NewInvitation, responses={201: InvitationSerializer})
    def create(self, request: Request) -> Response:
        """A link that lets one person join."""
        wanted = parse(NewInvitation, request.data)
        invitation, secret = team.invite(self.membership, wanted.role, wanted.note)
        return Response({**InvitationSerializer(invitation).data, **self.link("join", secret)}, status=201)


class TokenViewSet(TeamViewSet):
    """Your own tokens, or for an owner everybody's."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer
    access = for_everyone

    def get_queryset(self) -> QuerySet[ApiToken]:
        return tokens.tokens_seen_by(self.user, self.workspace, self.caller.role)

    def perform_destroy(self, instance: ApiToken) -> None:
        tokens.revoke_token(instance)

    @extend_schema(request=NewToken, responses={201: TokenSerializer})
    def create(self, request: Request) -> Response:
        """A new token with your role."""
        wanted = parse(NewToken, request.data)
        secret = tokens.create_token(self.user, self.workspace, wanted.name, wanted.read_only)
        return Response(
            {**TokenSerializer(self.get_queryset().get(digest=digest(secret))).data, "token": secret}, status=201
        )


_router = SimpleRouter()
_router.register("members", MemberViewSet, basename="api-member")
_router.register("invitations", InvitationViewSet, basename="api-invitation")
_router.register("tokens", TokenViewSet, basename="api-token")
urlpatterns = _router.urls
