# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings. make docs sets KERNEL_SOURCE, which has kernel-doc."""

import os
import sys
from pathlib import Path

kernel = Path(os.environ["KERNEL_SOURCE"])
sys.path.insert(0, str(kernel / "Documentation/sphinx"))

project = "puk"
author = "the puk maintainers"
html_show_copyright = False

extensions = ["kerneldoc"]
kerneldoc_bin = str(kernel / "scripts/kernel-doc")
kerneldoc_srctree = str(Path(__file__).resolve().parent.parent)
os.environ["KDOC_WERROR"] = "1"

primary_domain = "c"
highlight_language = "none"
# The manual's pages include these.
exclude_patterns = ["man/pukctl/*", "man/pukemu.rst"]
