"""Bytes in and out: sources, limits, numbers in text, and files that are written whole."""
