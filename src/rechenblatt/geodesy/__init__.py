"""Ellipsoids, origins and rigorous solutions."""
