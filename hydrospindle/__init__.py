"""Adjustable hydrostatic spindle bearings, from a study file to a report.

The public interface is the command line, the study file, the result files, and the names in
`__all__`, which docs/python.md describes. The modules of this package are internal.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hydrospindle.api import Study, StudyError, load_study

__all__ = ["Study", "StudyError", "load_study"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # Every job imports this package, and most have no use for pandas or a study.
    if name not in __all__:
        raise AttributeError(f"module 'hydrospindle' has no attribute '{name}'")
    from hydrospindle import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
