from ..instance import scaled

__all__ = ["scaled"]
