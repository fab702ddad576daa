"""Heavy work as jobs of parts. The database rows are the truth; a pool only wakes those who take parts from them."""
