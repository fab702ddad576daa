"""Who changed what, and undoing a deletion."""
