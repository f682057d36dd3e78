"""Members, frames and trusses."""
