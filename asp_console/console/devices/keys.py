from .pager import BACK, QUIT, wait_for_key

__all__ = ["BACK", "QUIT", "wait_for_key"]
