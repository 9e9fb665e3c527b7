#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""The module's copy of libpuk's ABI agrees with the headers.

Each of its constants, fields and prototypes becomes a C++ static_assert.
"""

import ctypes
import re
import subprocess
from pathlib import Path

from tap import run, same

import puk
from puk import _abi

ENUMS = {puk.Family: "PUK_FAMILY_", puk.Step: "LIBPUK_STEP_",
         puk.EventType: "LIBPUK_EVENT_", puk.LoanResult: "LIBPUK_LOAN_",
         puk.Caveat: "LIBPUK_DUMP_"}

# A type's shape is what decides how it is passed: its size, and its kind.
PRELUDE = """
#include <cstddef>
#include <type_traits>
#include <libpuk.h>
template<class T> constexpr int shape()
{
    if constexpr (std::is_void_v<T>) return 0;
    else if constexpr (std::is_pointer_v<T>) return 100;
    else if constexpr (std::is_same_v<T, bool>) return 200;
    else if constexpr (std::is_signed_v<T>) return 300 + sizeof(T);
    else return 400 + sizeof(T);
}
template<int...> struct shapes {};
template<class R, class... A> shapes<shape<R>(), shape<A>()...> of(R (*)(A...));
"""


def shape(kind):
    if kind is None:
        return 0
    if kind in (ctypes.c_void_p, ctypes.c_char_p) or hasattr(kind, "contents"):
        return 100
    if kind is ctypes.c_bool:
        return 200
    return (300 if kind(-1).value < 0 else 400) + ctypes.sizeof(kind)


def prototype(function, kinds):
    shapes = ", ".join(str(shape(kind)) for kind in kinds)
    return f"std::is_same_v<decltype(of({function})), shapes<{shapes}>>"


def claims():
    for name, value in vars(_abi).items():
        if re.match("(LIB)?PUK_", name):
            yield f"{name} == {value}"
        elif name.endswith("_fn"):
            yield prototype(f"{name}()", (value._restype_, *value._argtypes_))
        elif re.match("(lib)?puk_", name):
            yield f"sizeof(struct {name}) == {ctypes.sizeof(value)}"
            for member, _ in value._fields_:
                where = getattr(value, member)
                yield f"offsetof(struct {name}, {member}) == {where.offset}"
                yield f"sizeof({name}::{member}) == {where.size}"
    for enum, prefix in ENUMS.items():
        for member in enum:
            yield f"{prefix}{member.name} == {member.value}"
    for name, kinds in _abi.PROTOTYPES.items():
        yield prototype(name, kinds)


def refuted(conditions):
    """Return what the compiler says against these."""
    source = PRELUDE + "".join(f'static_assert({each}, "{each}");\n'
                               for each in conditions)
    done = subprocess.run(["g++", "-std=c++17", "-fsyntax-only", "-Iuapi",
                           "-Itools/libpuk/include", "-xc++", "-"],
                          input=source, capture_output=True, text=True)
    errors = re.findall("error: .*", done.stderr)
    same(bool(errors), bool(done.returncode))
    return errors


def test_constants_layouts_and_prototypes_are_those_of_the_headers():
    conditions = list(claims())
    print(f"# {len(conditions)} conditions")
    same(refuted(conditions), [])


def test_a_wrong_prototype_would_be_noticed():
    right = _abi.PROTOTYPES["libpuk_tag_write"]
    wrong = [right[:-1], (ctypes.c_uint, *right[1:]),
             (*right[:4], ctypes.c_uint8, right[5])]
    same(len(refuted(prototype("libpuk_tag_write", each) for each in wrong)), 3)


def test_every_function_that_is_called_has_a_prototype():
    source = "".join(map(Path.read_text, Path("tools/python/puk").glob("*.py")))
    called = set(re.findall(r"\blib\.(\w+)", source))
    same(called ^ set(_abi.PROTOTYPES), {"libpuk_version"})


def test_the_version_is_that_of_libpuk():
    same(puk.__version__, _abi.lib.libpuk_version().decode())


run(globals())
