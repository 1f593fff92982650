"""Assembling and editing the parts of a filtration. The methods of `BipathFiltration` wrap these."""
