"""The largest queues. They are listed in docs/limits.md."""

MAX_SERVERS = 200_000
MAX_CUSTOMERS_PRESENT = 1_000_000
MAX_INTERVALS = 200_000
MAX_OBSERVED_TIMES = 100_000
MAX_SHIFT_PATTERNS = 200
MAX_SHIFTS = 50_000  # on every day and at every start
MAX_SIMULATED_AT_ONCE = 5_000_000  # customers
MAX_SIMULATED = 2_000_000_000
MAX_SIMULATED_INTERVALS = 1_000_000  # times the replications
