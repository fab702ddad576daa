"""What the REST doors of all areas share."""
