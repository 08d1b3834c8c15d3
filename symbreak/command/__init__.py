"""What only the `symbreak` command does: its request, its run and what it writes about it."""
