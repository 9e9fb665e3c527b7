# SPDX-License-Identifier: GPL-2.0-only
"""Wait for a card in any PC/SC reader, and print its UID, high byte first."""

from smartcard.CardRequest import CardRequest

GET_DATA = [0xFF, 0xCA, 0, 0, 0]

# pyscard 2.2 closes the connection as soon as nothing refers to its service.
service = CardRequest(timeout=180).waitforcard()
connection = service.connection
connection.connect()
uid, *status = connection.transmit(GET_DATA)
assert status == [0x90, 0], status
print(bytes(reversed(uid)).hex().upper())
