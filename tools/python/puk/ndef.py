# SPDX-License-Identifier: LGPL-2.1-or-later
"""NDEF records. A message is a list of them."""

from __future__ import annotations

import ctypes
import errno
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from . import _abi, _convert
from ._abi import Pointer, lib
from ._convert import Bytes, string
from ._handle import create, freeing
from .errors import check

__all__ = ["Details", "Record", "app", "contact", "decode", "encode", "mime",
           "text", "uri", "wifi"]


@dataclass(frozen=True)
class Details:
    """What a record means. content is "wifi", "contact", "app" or "poster"."""

    content: str
    #: Pairs of a name and a value, in order. A name may repeat.
    fields: list[tuple[str, str]]


@dataclass(frozen=True)
class Record:
    """One record. tnf, type, payload and id are exactly what the tag holds.

    uri, text and language are decoded from those, with U+FFFD for broken UTF-8.
    They are None in other kinds of record, and are ignored when writing.
    """

    tnf: int
    type: bytes
    payload: bytes
    id: bytes = b""
    uri: str | None = field(default=None, compare=False)
    text: str | None = field(default=None, compare=False)
    language: str | None = field(default=None, compare=False)

    def details(self) -> Details | None:
        """Decode a Wi-Fi, contact, app or poster record; None for any other."""
        pointer = ctypes.c_void_p()
        with _message([Record(self.tnf, self.type, self.payload)]) as message:
            result = lib.libpuk_ndef_get_details(lib.libpuk_ndef_get(message, 0),
                                                 ctypes.byref(pointer))
            if result == -errno.ENOMSG:
                return None
            check(result)
            with freeing(pointer, lib.libpuk_ndef_details_free):
                raw = _abi.libpuk_ndef_details.from_address(pointer.value or 0)
                return Details(raw.content.decode(),
                               [(each.name.decode(), _text(each.value))
                                for each in raw.fields[:raw.count]])


def _text(part: _abi.libpuk_ndef_bytes) -> str:
    return bytes(part).decode(errors="replace")


def _records(message: Pointer) -> list[Record]:
    records: list[Record] = []
    while pointer := lib.libpuk_ndef_get(message, len(records)):
        raw = pointer.contents
        is_text = raw.kind == _abi.LIBPUK_NDEF_TEXT
        records.append(Record(
            raw.tnf, bytes(raw.type), bytes(raw.payload), bytes(raw.id),
            uri=_text(raw.text) if raw.kind == _abi.LIBPUK_NDEF_URI else None,
            text=_text(raw.text) if is_text else None,
            language=_text(raw.language) if is_text else None))
    return records


def _take_records(message: Pointer) -> list[Record]:
    with freeing(message, lib.libpuk_ndef_free):
        return _records(message)


@contextmanager
def _message(records: Iterable[Record]) -> Iterator[Pointer]:
    with freeing(create(lib.libpuk_ndef_new), lib.libpuk_ndef_free) as message:
        for record in records:
            if not isinstance(record, Record):
                raise TypeError("a message is a list of records, such as "
                                "[puk.ndef.uri('https://example.org')]")
            if record.id:
                raise _convert.usage("libpuk cannot write a record with an id")
            payload = _convert.buffer(record.payload)
            check(lib.libpuk_ndef_add(
                message, _convert.number("tnf", record.tnf),
                _convert.without_nul("a type", _convert.buffer(record.type)),
                payload, len(payload)))
        yield message


def _make(add: Callable[..., int], *arguments: object) -> Record:
    with _message([]) as message:
        check(add(message, *arguments))
        return _records(message)[0]


def uri(uri: str) -> Record:
    """Make a link."""
    return _make(lib.libpuk_ndef_add_uri, string("a URI", uri))


def text(text: str, language: str = "en") -> Record:
    """Make a text in a language such as "en" or "pt-BR"."""
    return _make(lib.libpuk_ndef_add_text, string("a language", language),
                 string("a text", text))


def mime(type: str, data: Bytes) -> Record:
    """Make a record of data with a media type, such as "text/csv"."""
    payload = _convert.buffer(data)
    return _make(lib.libpuk_ndef_add_mime, string("a media type", type), payload,
                 len(payload))


def wifi(ssid: str, password: str = "") -> Record:
    """Make the settings of a WPA2 network, or without a password an open one."""
    return _make(lib.libpuk_ndef_add_wifi, string("an SSID", ssid),
                 string("a password", password))


def contact(name: str, **fields: str | Iterable[str]) -> Record:
    """Make a vCard.

    The fields are phone, email, url, organization, title, address and note.
    Each takes one value or several.
    """
    words = [string(key, word) for key, values in fields.items()
             for value in ([values] if isinstance(values, str) else values)
             for word in (key, value)]
    return _make(lib.libpuk_ndef_add_contact, string("a name", name),
                 (ctypes.c_char_p * (len(words) + 1))(*words))


def app(package: str) -> Record:
    """Make a record that starts an Android app, such as "org.example.app"."""
    return _make(lib.libpuk_ndef_add_app, string("a package", package))


def encode(records: Iterable[Record]) -> bytes:
    """Return the bytes of a message."""
    with _message(records) as message:
        data = ctypes.create_string_buffer(lib.libpuk_ndef_encode(message, None, 0))
        lib.libpuk_ndef_encode(message, data, len(data))
        return data.raw


def decode(data: Bytes) -> list[Record]:
    """Read the bytes of a message, such as another NDEF library makes."""
    data = _convert.buffer(data)
    return _take_records(create(lib.libpuk_ndef_decode, data, len(data)))
