"""Every write to accounts."""

from dss.accounts.services.setup import is_setup_secret, new_setup_secret, sign_up_owner
from dss.accounts.services.tokens import create_token, find_token, revoke_token
from dss.accounts.services.users import set_password, user_named, workspace_of

__all__ = [
    "create_token",
    "find_token",
    "is_setup_secret",
    "new_setup_secret",
    "revoke_token",
    "set_password",
    "sign_up_owner",
    "user_named",
    "workspace_of",
]
