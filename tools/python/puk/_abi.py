# SPDX-License-Identifier: LGPL-2.1-or-later
"""The constants, structs and functions of libpuk, under their names in C.

selftests/python/abi.py compares all of them with the headers.
"""

import ctypes
from ctypes import (CFUNCTYPE, POINTER, Structure, c_bool, c_char, c_char_p,
                    c_int, c_int64, c_size_t, c_uint, c_uint8, c_uint16,
                    c_uint32, c_uint64, c_void_p)
from typing import Any

PUK_BLOCK_SIZE_MAX = 32
PUK_BLOCKS_MAX = 256
PUK_SERIAL_MAX = 64
PUK_TEXT_MAX = 256
PUK_LOCK_KNOWN = 1 << 0
PUK_LOCK_LOCKED = 1 << 1
PUK_FEATURE_BUTTON = 1 << 0
PUK_WATCH_F_TAGS = 1 << 0
PUK_WATCH_F_BUTTON = 1 << 1
PUK_EVENT_F_ALREADY = 1 << 0
PUK_EVENT_F_CUT = 1 << 1

LIBPUK_OPEN_READ_ONLY = 1 << 0
LIBPUK_OPEN_NONBLOCK = 1 << 1
LIBPUK_ATTRIBUTE_DEVICE = 0
LIBPUK_ATTRIBUTE_MODEL = 1
LIBPUK_ATTRIBUTE_SERIAL = 2
LIBPUK_ATTRIBUTE_FIRMWARE = 3
LIBPUK_ATTRIBUTE_PORT = 4
LIBPUK_ATTRIBUTE_LINK = 5
LIBPUK_ID_SIZE = 32
LIBPUK_AFI_ANY = -1
LIBPUK_AFI_ON_SHELF = 0x07
LIBPUK_AFI_ON_LOAN = 0xC2
LIBPUK_CHANGE_SYSTEM = 1 << 0
LIBPUK_RESTORE_DRY_RUN = 1 << 8
LIBPUK_RESTORE_LOCK = 1 << 9
LIBPUK_RESTORE_SETTINGS = 1 << 10
LIBPUK_RESTORE_TRUNCATE = 1 << 11
LIBPUK_DUMP_FILE_MAX = 1024 * 1024
LIBPUK_DUMP_DSFID = 0
LIBPUK_DUMP_AFI = 1
LIBPUK_FORMAT_AUTO = 0
LIBPUK_NDEF_URI = 1
LIBPUK_NDEF_TEXT = 2
LIBPUK_NDEF_REFORMAT = 1 << 8
LIBPUK_ITEM_BLOCKS_REVERSED = 1 << 0
LIBPUK_ITEM_DAMAGED_EXTENSION = 1 << 1
LIBPUK_ITEM_OVERWRITE = 1 << 8
LIBPUK_WATCH_F_CONNECTIONS = 1 << 16


class puk_tag(Structure):
    _fields_ = [("id", c_uint64), ("family", c_uint8), ("valid", c_uint8),
                ("dsfid", c_uint8), ("tiris_type", c_uint8),
                ("reserved", c_uint32 * 3)]


class puk_revision(Structure):
    _fields_ = [("major", c_uint8), ("minor", c_uint8), ("patch", c_uint8),
                ("known", c_uint8)]


class puk_info(Structure):
    _fields_ = [("hdr", c_uint32 * 4), ("model", c_uint32),
                ("protocol", c_uint32), ("families", c_uint32),
                ("features", c_uint32), ("firmware", puk_revision),
                ("loader", puk_revision), ("ioctls", c_uint8 * 32),
                ("port", c_char * 64), ("serial_length", c_uint32),
                ("serial", c_uint8 * (PUK_SERIAL_MAX + 4))]


class libpuk_chip(Structure):
    _fields_ = [("maker", c_char_p), ("name", c_char_p), ("flags", c_uint32),
                ("blocks", c_uint16), ("block_size", c_uint16),
                ("user_first", c_uint16), ("user_end", c_uint16),
                ("read_max", c_uint16)]


class libpuk_event(Structure):
    _fields_ = [("time_ns", c_int64), ("tag", puk_tag), ("type", c_uint),
                ("flags", c_uint32), ("lost", c_uint32),
                ("text_length", c_uint32),
                ("text", c_uint8 * (PUK_TEXT_MAX + 8))]


class libpuk_restore_report(Structure):
    _fields_ = [("blocks", c_uint8 * PUK_BLOCKS_MAX),
                ("locks", c_uint8 * PUK_BLOCKS_MAX), ("dsfid", c_uint8),
                ("afi", c_uint8), ("dsfid_lock", c_uint8),
                ("afi_lock", c_uint8), ("reserved", c_uint8 * 60)]


class libpuk_ndef_bytes(Structure):
    _fields_ = [("data", c_void_p), ("size", c_size_t)]

    def __bytes__(self) -> bytes:
        return ctypes.string_at(self.data, self.size)


class libpuk_ndef_record(Structure):
    _fields_ = [("kind", c_uint32), ("tnf", c_uint32),
                ("type", libpuk_ndef_bytes), ("id", libpuk_ndef_bytes),
                ("payload", libpuk_ndef_bytes), ("text", libpuk_ndef_bytes),
                ("language", libpuk_ndef_bytes)]


class libpuk_ndef_field(Structure):
    _fields_ = [("name", c_char_p), ("value", libpuk_ndef_bytes),
                ("repeatable", c_bool)]


class libpuk_ndef_details(Structure):
    _fields_ = [("content", c_char_p), ("count", c_size_t),
                ("fields", POINTER(libpuk_ndef_field))]


# ctypes is untyped from here on: the rest of the package converts each result.
Pointer = Any
Result = Any
PTR, STR, OUT, TAG = c_void_p, c_char_p, POINTER(c_void_p), POINTER(puk_tag)
REPORT = POINTER(libpuk_restore_report)

libpuk_progress_fn = CFUNCTYPE(None, PTR, c_size_t, c_size_t)
libpuk_interrupt_fn = CFUNCTYPE(c_bool, PTR)
libpuk_block_fn = CFUNCTYPE(None, PTR, c_uint, PTR, c_size_t, c_uint)
libpuk_loan_fn = CFUNCTYPE(None, PTR, TAG, PTR, c_uint)

# Each function's result, and then its parameters. A callback is a PTR.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "libpuk_version": (STR,),
    "libpuk_error_message": (STR,),
    "libpuk_error_cause": (STR,),
    "libpuk_model_name": (STR, c_uint),
    "libpuk_family_from_name": (c_int, STR),
    "libpuk_id_form_from_name": (c_int, STR),
    "libpuk_id_format": (STR, c_uint, c_uint64, c_uint, PTR),
    "libpuk_id_matches": (c_bool, STR, TAG),
    "libpuk_list_new": (c_int, OUT),
    "libpuk_list_get": (STR, PTR, c_size_t, c_uint),
    "libpuk_list_free": (None, PTR),
    "libpuk_reader_open": (c_int, STR, c_uint, OUT),
    "libpuk_reader_close": (None, PTR),
    "libpuk_reader_device": (STR, PTR),
    "libpuk_reader_fd": (c_int, PTR),
    "libpuk_reader_info": (POINTER(puk_info), PTR),
    "libpuk_reader_set_timeout": (c_int, PTR, c_uint),
    "libpuk_reader_set_interrupt": (None, PTR, PTR, PTR),
    "libpuk_reader_claim": (c_int, PTR),
    "libpuk_reader_release": (None, PTR),
    "libpuk_scan": (c_int, PTR, c_uint, c_int, POINTER(TAG)),
    "libpuk_tag_find": (c_int, PTR, c_uint, STR, OUT),
    "libpuk_tag_new": (c_int, PTR, TAG, OUT),
    "libpuk_tag_free": (None, PTR),
    "libpuk_tag_identity": (TAG, PTR),
    "libpuk_tag_chip": (POINTER(libpuk_chip), PTR),
    "libpuk_tag_confirmed": (c_bool, PTR),
    "libpuk_tag_read": (c_int, PTR, c_uint, PTR, PTR),
    "libpuk_tag_write": (c_int, PTR, c_uint, PTR, c_size_t, c_uint),
    "libpuk_tag_lock": (c_int, PTR, c_uint, c_uint),
    "libpuk_tag_read_blocks": (c_int, PTR, c_uint, c_uint, PTR, PTR),
    "libpuk_tag_read_bytes": (c_int, PTR, c_size_t, PTR, c_size_t),
    "libpuk_tag_write_bytes": (c_int, PTR, c_size_t, PTR, c_size_t, PTR, PTR,
                               REPORT),
    "libpuk_tag_dump": (c_int, PTR, PTR, PTR, OUT),
    "libpuk_tag_dump_partial": (c_int, PTR, PTR, PTR, OUT),
    "libpuk_tag_restore": (c_int, PTR, PTR, c_uint, PTR, PTR, REPORT),
    "libpuk_tag_wipe": (c_int, PTR, PTR, PTR, REPORT),
    "libpuk_tag_read_ndef": (c_int, PTR, OUT),
    "libpuk_tag_write_ndef": (c_int, PTR, PTR, c_uint, PTR, PTR),
    "libpuk_tag_lock_ndef": (c_int, PTR, c_uint, PTR, PTR, REPORT),
    "libpuk_tag_read_item": (c_int, PTR, OUT),
    "libpuk_tag_write_item": (c_int, PTR, PTR, c_uint),
    "libpuk_format_from_name": (c_int, STR),
    "libpuk_dump_decode": (c_int, PTR, c_size_t, c_uint, OUT),
    "libpuk_dump_encode": (c_int, PTR, c_uint, OUT),
    "libpuk_dump_save": (c_int, PTR, STR, c_uint),
    "libpuk_dump_check_replace": (c_int, PTR, STR),
    "libpuk_dump_free": (None, PTR),
    "libpuk_dump_identity": (TAG, PTR),
    "libpuk_dump_first_block": (c_uint, PTR),
    "libpuk_dump_block_count": (c_uint, PTR),
    "libpuk_dump_block_size": (c_uint, PTR),
    "libpuk_dump_block": (PTR, PTR, c_uint),
    "libpuk_dump_get_lock": (c_uint, PTR, c_uint),
    "libpuk_dump_get": (c_int, PTR, c_uint),
    "libpuk_dump_caveats": (c_uint, PTR),
    "libpuk_ndef_new": (c_int, OUT),
    "libpuk_ndef_free": (None, PTR),
    "libpuk_ndef_get": (POINTER(libpuk_ndef_record), PTR, c_size_t),
    "libpuk_ndef_get_details": (c_int, PTR, OUT),
    "libpuk_ndef_details_free": (None, PTR),
    "libpuk_ndef_add": (c_int, PTR, c_uint, STR, PTR, c_size_t),
    "libpuk_ndef_add_uri": (c_int, PTR, STR),
    "libpuk_ndef_add_text": (c_int, PTR, STR, STR),
    "libpuk_ndef_add_mime": (c_int, PTR, STR, PTR, c_size_t),
    "libpuk_ndef_add_wifi": (c_int, PTR, STR, STR),
    "libpuk_ndef_add_contact": (c_int, PTR, STR, POINTER(STR)),
    "libpuk_ndef_add_app": (c_int, PTR, STR),
    "libpuk_ndef_encode": (c_size_t, PTR, PTR, c_size_t),
    "libpuk_ndef_decode": (c_int, PTR, c_size_t, OUT),
    "libpuk_ndef_from_dump": (c_int, PTR, OUT),
    "libpuk_item_model_name": (STR, c_uint),
    "libpuk_item_model_from_name": (c_int, STR),
    "libpuk_item_new": (c_int, c_uint, STR, STR, c_uint, c_uint, OUT),
    "libpuk_item_free": (None, PTR),
    "libpuk_item_get_model": (c_uint, PTR),
    "libpuk_item_field_name": (STR, c_size_t, PTR),
    "libpuk_item_get": (STR, PTR, STR),
    "libpuk_item_caveats": (c_uint, PTR),
    "libpuk_item_from_dump": (c_int, PTR, OUT),
    "libpuk_library_set_afi": (c_int, PTR, c_uint8, PTR, PTR),
    "libpuk_watch_new": (c_int, PTR, c_uint, c_uint, c_uint, OUT),
    "libpuk_watch_all_new": (c_int, c_uint, c_uint, c_uint, OUT),
    "libpuk_watch_next": (c_int, PTR, c_int, OUT),
    "libpuk_watch_reader": (PTR, PTR),
    "libpuk_watch_fd": (c_int, PTR),
    "libpuk_watch_free": (None, PTR),
}


def _load() -> ctypes.CDLL:
    """Load libpuk. A CDLL releases the GIL during each call."""
    try:
        library = ctypes.CDLL("libpuk.so.1")
        for name, (result, *parameters) in PROTOTYPES.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, parameters
    except (OSError, AttributeError) as error:
        raise ImportError(
            f"puk needs libpuk 1.1 or later ({error}); install the package "
            "libpuk1, or run 'sudo make install' in puk's source") from None
    return library


lib = _load()

# From the global scope, which is where libpuk's malloc() comes from.
free = ctypes.CDLL(None).free
free.restype, free.argtypes = None, [PTR]
