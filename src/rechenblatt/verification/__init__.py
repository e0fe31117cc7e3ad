"""Judging records: which line went wrong, and why."""
