"""The computations: reduction, gluing, the two module methods, verification, tight cycles, distance."""
