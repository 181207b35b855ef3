"""The old home of what saved.py holds."""

from .saved import saved_on

__all__ = ["saved_on"]
