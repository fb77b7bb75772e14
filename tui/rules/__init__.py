"""Record in, findings out: one module for each family of rules."""
