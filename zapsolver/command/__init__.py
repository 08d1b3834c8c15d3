"""The commands of `zap`, one a file, and what they share."""
