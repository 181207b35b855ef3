"""Surveys of real traffic: sites by information, a forecast, and flows from a log."""
