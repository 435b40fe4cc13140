"""Builds the tables and the mapped classes of a layout."""
