"""Forms that show a queue in hours, minutes and percentages."""
