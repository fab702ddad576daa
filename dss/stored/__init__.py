"""What every area shares that keeps one whole document in a row."""
