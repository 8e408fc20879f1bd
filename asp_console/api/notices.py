from .sources import warned as warned
