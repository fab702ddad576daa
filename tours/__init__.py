"""Tours: the best order of stops or changeovers, and the bounds of their formulations."""
