"""Run one job's step, with the very package that lies beside this workflow."""

import gc
import sys
from pathlib import Path

# Most jobs spend more time on their imports than on their work. Without compiled files, each would
# compile the package again, and the collector would search every module for garbage many times.
sys.dont_write_bytecode = False
gc.set_threshold(30_000)

# Only the package is taken from there. Its libraries come from the job's own environment.
workflow_parent = Path(__file__).resolve().parents[2]
package_parent = workflow_parent.parents[1] if workflow_parent.name == "_data" else workflow_parent
sys.path.insert(0, str(package_parent))
import hydrospindle  # noqa: E402, F401

sys.path.remove(str(package_parent))
from hydrospindle.pipeline.runner import main  # noqa: E402

main(sys.argv[1:])
# This spares the collector's last search, as the process ends.
gc.freeze()
