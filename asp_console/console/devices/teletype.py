from .terminal import Teletype as Teletype
