"""Every write to fits and their runs."""
