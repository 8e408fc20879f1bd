from .device import Script as Script
