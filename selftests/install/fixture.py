# SPDX-License-Identifier: GPL-2.0-only
"""A user's test, for pytest, while another reader is attached."""

import puk


def test_the_program_opens_the_emulated_reader(pukemu):
    pukemu.add("slix,data=01020304")
    assert len(puk.readers()) == 2
    with puk.Reader() as reader:
        assert reader.find().read(0) == b"\1\2\3\4"
