"""Every write to a study, and the questions that both doors ask of one."""
