"""The one `Run`, and the public functions and classes that Python programs call."""
