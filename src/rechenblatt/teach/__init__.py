"""Explanations, exercises and their marking."""
