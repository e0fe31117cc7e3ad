"""Generating tables, and interpolating in them."""
