# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of the Python module share. Import it before puk."""

import contextlib
import os
import sys
import traceback
import types

PATIENCE = 60

# A guest has the module installed. The host takes it from the tree.
if os.path.isdir("tools/python/puk"):
    sys.path.insert(0, "tools/python")


def same(got, wanted):
    assert got == wanted, f"got {got!r}, wanted {wanted!r}"


@contextlib.contextmanager
def raises(kind, cause=None, saying=""):
    """The block must raise. The exception is then in the result's "error"."""
    caught = types.SimpleNamespace()
    try:
        yield caught
    except kind as error:
        caught.error = error
        same(getattr(error, "cause", None) if cause else None, cause)
        assert saying in str(error), f"{error!r} does not say {saying!r}"
    else:
        raise AssertionError(f"there was no {kind.__name__}")


def run(names):
    """Run the test_* functions that have an argument in their name, or all."""
    tests = [(name[5:].replace("_", " "), test) for name, test in names.items()
             if name.startswith("test_") and
             any(word in name for word in sys.argv[1:] or [""])]
    failed = False
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests, 1):
        try:
            test()
            print(f"ok {number} {name}", flush=True)
        except (Exception, KeyboardInterrupt):
            failed = True
            for line in traceback.format_exc().splitlines():
                print("#", line)
            print(f"not ok {number} {name}", flush=True)
    sys.exit(failed)
