"""Filtrations and bifiltrations made from points, images, graphs and other libraries."""
