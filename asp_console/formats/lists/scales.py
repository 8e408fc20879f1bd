from ..scales import Stopwatch as Stopwatch
