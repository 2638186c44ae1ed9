"""Adjustable hydrostatic spindle bearings, from a study file to a report.

The public interface is the command line, the study file and the result files. The modules of
this package are internal.
"""

__version__ = "0.1.0"
