"""The shortest tour: a local search, and branch and cut."""
