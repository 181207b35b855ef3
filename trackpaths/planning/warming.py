"""Kept until the explorer no longer calls it: a search now has its loop compiled on the side."""


def warm_up(routes: int) -> None:
    """Do nothing."""
