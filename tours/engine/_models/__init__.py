"""The formulations that Gouveia and Pires compare."""
