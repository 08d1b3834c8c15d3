"""The parts of zap_scaling.py."""
