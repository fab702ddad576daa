"""The planning commands. They need no database or server."""
