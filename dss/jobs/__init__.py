"""Heavy work as jobs of parts. The database rows are the truth; a pool only carries their ids."""
