"""The paper's Algorithm 3, and the homology module of a filtration."""
