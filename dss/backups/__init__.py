"""All that a server stores, as one file that fits any database and any later release."""
