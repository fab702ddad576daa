"""The largest inputs. They are listed in docs/limits.md."""

MAX_CHARACTERS = 100_000
MAX_NESTING = 100  # of brackets, signs and powers
MAX_CHAIN = 1_000  # operations that each wait for the one before
MAX_UNKNOWNS = 200
MAX_COLUMNS = 1_000
MAX_ROWS = 2_000_000
MAX_WORK = 2 * 10**9  # rows times the size of a model, for one pass over the table
MAX_ITERATIONS = 10_000
