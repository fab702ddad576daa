"""The planner's desk: edits of a plan, and questions about it."""
