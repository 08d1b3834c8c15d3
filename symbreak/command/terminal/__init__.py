"""What both commands need: command lines, paths, progress, answers, pages and exit statuses."""
