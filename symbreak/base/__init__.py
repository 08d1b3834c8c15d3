"""Small things that every layer may use: the clock, child processes and checks of arguments."""
