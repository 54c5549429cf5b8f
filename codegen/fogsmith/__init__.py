"""Per-patient freezing-of-gait detectors as verified fixed-point C.

__init__.pyi lists the public API. Everything in the sub-packages is private.
"""

import lazy_loader

__version__ = "0.2.1"

# Each name is imported on first use, so that a quick command does not wait for the rest.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
