"""Angles, logarithms and numbers: values, reading, writing."""
