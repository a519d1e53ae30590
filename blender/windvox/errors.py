class BakeError(Exception):
    """Something to show the user as it is, with no traceback."""
