"""The editors’ workplace: the queue, its items, and what became of them."""
