"""Users, workspaces and API tokens."""
