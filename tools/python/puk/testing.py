# SPDX-License-Identifier: LGPL-2.1-or-later
"""A pytest plugin. To use it, put this in conftest.py:

    pytest_plugins = ["puk.testing"]
"""

from collections.abc import Iterator

import pytest

from .emulator import Emulator
from .reader import Reader


def pytest_configure(config: pytest.Config) -> None:
    """Declare the marker."""
    config.addinivalue_line(
        "markers", "pukemu(*tags, model, instant, options): the arguments of "
        "the puk.emulator.Emulator that the fixture pukemu starts")


@pytest.fixture
def pukemu(request: pytest.FixtureRequest,
           monkeypatch: pytest.MonkeyPatch) -> Iterator[Emulator]:
    """An attached emulator, with the arguments of the test's pukemu marker.

    PUK_DEVICE names it, so that puk.Reader() and pukctl leave real readers alone.
    """
    marker = request.node.get_closest_marker("pukemu")
    tags, keywords = (marker.args, marker.kwargs) if marker else ((), {})
    with Emulator(*tags, **keywords) as emulator:
        monkeypatch.setenv("PUK_DEVICE", emulator.device)
        yield emulator


@pytest.fixture
def puk_reader(pukemu: Emulator) -> Iterator[Reader]:
    """The emulator's reader, open."""
    with Reader(pukemu.device) as reader:
        yield reader
