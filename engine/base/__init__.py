"""Plumbing that knows nothing of bipaths: arrays, errors, limits, progress, kernels, look-ups and fields."""
