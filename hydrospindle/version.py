"""The version of hydrospindle."""

__version__ = "0.1.0"
