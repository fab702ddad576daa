"""The optimiser: simulated annealing over the machines' queues."""
