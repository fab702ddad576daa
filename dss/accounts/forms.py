from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password

from dss.accounts.models import User


class SetupForm(forms.Form):
    username = forms.CharField(
        max_length=150,
        validators=[User.username_validator],
        widget=forms.TextInput({"autofocus": True, "autocomplete": "username", "autocapitalize": "none"}),
    )
    password = forms.CharField(
        strip=False,
        help_text="At least 8 characters, and not a common one.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    time_zone = forms.CharField(required=False, widget=forms.HiddenInput({"data-local-zone": True}))

    def clean_password(self) -> Any:
        validate_password(self.cleaned_data["password"], User(username=self.cleaned_data.get("username", "")))
        return self.cleaned_data["password"]


class TokenForm(forms.Form):
    name = forms.CharField(label="What is it for?", max_length=100, widget=forms.TextInput({"placeholder": "ERP sync"}))
