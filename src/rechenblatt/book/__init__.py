"""The printed examples of Jordan and Loewe, redone and compared."""
