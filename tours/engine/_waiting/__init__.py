"""The tour with the least total waiting: a local search, a bound, and a dynamic programme."""
