"""P-boxes: laws whose mean and sd are known only as intervals."""
