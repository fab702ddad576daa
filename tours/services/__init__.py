"""Every write to tours and their runs."""
