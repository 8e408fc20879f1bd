from ..schedules import Chart

__all__ = ["Chart"]
