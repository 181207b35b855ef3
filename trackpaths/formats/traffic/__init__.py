"""Demand, routes, logs and lists of sites."""
