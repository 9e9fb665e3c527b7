# SPDX-License-Identifier: GPL-2.0-only
"""Print the tag's id and first block, and where the module was found."""

import puk

with puk.Reader() as reader:
    tag, = reader.scan()
    print(f"{tag.id:016X}", tag.read(0).hex(), *puk.__path__)
