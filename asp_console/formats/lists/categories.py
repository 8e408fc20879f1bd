from ..categories import Lookup as Lookup
