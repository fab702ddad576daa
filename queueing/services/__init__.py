"""Every write to queues and their runs."""
