"""The REST routes of planning."""
