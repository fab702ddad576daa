"""Every write to shops and plans, and the reading of their rows as documents."""
