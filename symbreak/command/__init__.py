"""The edge of the program: files, the terminal and exit statuses."""
