"""Multi-criteria studies: ranking alternatives with PROMETHEE, ELECTRE III and the weighted sum."""
