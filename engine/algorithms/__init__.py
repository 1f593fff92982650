"""From filtrations and modules to results, and what is computed from results."""
