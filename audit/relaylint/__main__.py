import os
import sys

# `python -m` searches the current folder for modules, and that may be the folder being audited.
sys.path[:] = [entry for entry in sys.path if entry not in ("", os.getcwd())]  # noqa: PTH109

from relaylint.cli import main  # noqa: E402

main()
