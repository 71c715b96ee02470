"""Designs: the value, the coding of its columns, files, and the catalogue."""
