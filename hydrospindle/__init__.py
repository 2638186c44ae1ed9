"""Adjustable hydrostatic spindle bearings, from a study file to a report.

The public interface is the command line, the study file, the result files, and the names in
`__all__`, which docs/python.md describes. The modules of this package are internal.
"""

from typing import TYPE_CHECKING

from hydrospindle.version import __version__ as __version__

if TYPE_CHECKING:
    from hydrospindle.api import Study, load_study
    from hydrospindle.study.errors import StudyError

__all__ = ["Study", "StudyError", "load_study"]


def __getattr__(name: str) -> object:
    # Every job imports this package, and most have no use for pandas or a study.
    if name not in __all__:
        raise AttributeError(f"module 'hydrospindle' has no attribute '{name}'")
    from hydrospindle import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
