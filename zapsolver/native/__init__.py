"""The C++ kernels of ZAP."""
