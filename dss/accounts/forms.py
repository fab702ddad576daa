from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.password_validation import validate_password
from django.http import QueryDict

from dss.accounts.models import User
from dss.accounts.roles import Role


class NewPasswordForm(forms.Form):
    password = forms.CharField(
        label="New password",
        strip=False,
        help_text="At least 8 characters, and not a common one.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def __init__(self, data: QueryDict | None, user: User | None = None) -> None:
        super().__init__(data)
        self.user = user

    def clean_password(self) -> Any:
        user = self.user or User(username=self.cleaned_data.get("username", ""))
        validate_password(self.cleaned_data["password"], user)
        return self.cleaned_data["password"]


class ChangePasswordForm(NewPasswordForm):
    present = forms.CharField(
        label="Present password", strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )
    field_order = ["present"]

    def clean_present(self) -> None:
        if not (self.user and self.user.check_password(self.cleaned_data["present"])):
            raise forms.ValidationError("That is not your present password.")


class SetupForm(NewPasswordForm):
    username = UsernameField(
        max_length=150, validators=[User.username_validator], widget=forms.TextInput({"autofocus": True})
    )
    time_zone = forms.CharField(required=False, widget=forms.HiddenInput({"data-local-zone": True}))
    field_order = ["username"]

    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        self.fields["password"].label = "Password"


class JoinForm(SetupForm):
    def clean_username(self) -> Any:
        if User.objects.filter(username__iexact=self.cleaned_data["username"]).exists():
            raise forms.ValidationError("That name is taken. If it is yours, sign in first.")
        return self.cleaned_data["username"]


class TokenForm(forms.Form):
    name = forms.CharField(label="What is it for?", max_length=100, widget=forms.TextInput({"placeholder": "ERP sync"}))
    read_only = forms.ChoiceField(
        label="It may",
        choices={"": "Do all that I may", "yes": "Only read"},
        required=False,
    )


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.EDITOR)


class InvitationForm(RoleForm):
    note = forms.CharField(label="Whom is it for?", max_length=100, required=False)
    field_order = ["note"]


class WorkspaceForm(forms.Form):
    name = forms.CharField(label="The workspace’s name", max_length=200)
