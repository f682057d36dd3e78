"""Laws, tails, the resistance–load integral, limit states, systems and p-boxes."""
