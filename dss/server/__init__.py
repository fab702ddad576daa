"""Starting Makeready: its home folder, its database and its web server."""
