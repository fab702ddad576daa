"""Queues with extra servers on call: analysis, design, staffing and rosters."""
