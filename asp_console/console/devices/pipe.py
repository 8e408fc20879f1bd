from .device import Pipe as Pipe
