"""Designs: the value, the coding of its columns, files, and the catalogue."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, ["catalog"])
