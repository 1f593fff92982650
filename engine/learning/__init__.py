"""From many diagrams to vectors, and from a vector back to the diagram."""
