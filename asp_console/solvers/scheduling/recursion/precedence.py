from ..chains import queue_order_loses_nothing

__all__ = ["queue_order_loses_nothing"]
