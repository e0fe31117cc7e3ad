"""Rules, lines, reckoners and sheets."""
