// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * What pcscd calls: version 3.0 of the IFD handler interface.
 *
 * pcscd never opens a serial reader a second time, so a reader that is missing
 * is an empty slot here and never IFD_NO_SUCH_DEVICE.
 */
#include <stdio.h>
#include <string.h>

#include <ifdhandler.h>
#include <reader.h>

#include "slot.h"

/* pcscd does not start if a device name without a colon is not a file. */
#define NAME_PREFIX	"puk:"
/* As many readers as pcscd can have */
#define SLOTS_MAX	16

static struct slot *slots[SLOTS_MAX];

/* The high half of a logical unit number is the reader, the low half its slot. */
static struct slot **find_entry(DWORD lun)
{
	return lun >> 16 < SLOTS_MAX && !(lun & 0xffff) ? &slots[lun >> 16] : NULL;
}

static struct slot *find_slot(DWORD lun)
{
	struct slot **entry = find_entry(lun);

	return entry ? *entry : NULL;
}

/* On entry, @length is the room at @to. */
static RESPONSECODE copy_out(PUCHAR to, PDWORD length, const void *from,
			     size_t size)
{
	if (*length < size) {
		*length = 0;
		return IFD_ERROR_INSUFFICIENT_BUFFER;
	}
	memcpy(to, from, size);
	*length = size;
	return IFD_SUCCESS;
}

static RESPONSECODE copy_atr(DWORD lun, PUCHAR to, PDWORD length)
{
	struct slot *slot = find_slot(lun);
	uint8_t atr[ATR_SIZE];

	if (slot && slot_get_atr(slot, atr))
		return copy_out(to, length, atr, sizeof(atr));
	*length = 0;
	return IFD_ICC_NOT_PRESENT;
}

RESPONSECODE IFDHCreateChannelByName(DWORD Lun, LPSTR DeviceName)
{
	struct slot **entry = find_entry(Lun);

	if (!entry || *entry)
		return IFD_COMMUNICATION_ERROR;
	if (!strncmp(DeviceName, NAME_PREFIX, strlen(NAME_PREFIX)))
		DeviceName += strlen(NAME_PREFIX);
	*entry = slot_new(DeviceName);
	return *entry ? IFD_SUCCESS : IFD_COMMUNICATION_ERROR;
}

RESPONSECODE IFDHCreateChannel(DWORD Lun, DWORD Channel)
{
	char node[32];

	snprintf(node, sizeof(node), "/dev/puk%lu", Channel);
	return IFDHCreateChannelByName(Lun, node);
}

RESPONSECODE IFDHCloseChannel(DWORD Lun)
{
	struct slot **entry = find_entry(Lun);

	if (!entry || !*entry)
		return IFD_COMMUNICATION_ERROR;
	slot_free(*entry);
	*entry = NULL;
	return IFD_SUCCESS;
}

/* It may return before the timeout, which is seconds at the least. */
static RESPONSECODE wait_for_change(DWORD lun, int timeout_ms)
{
	struct slot *slot = find_slot(lun);

	(void)timeout_ms;
	if (!slot)
		return IFD_COMMUNICATION_ERROR;
	slot_poll(slot);
	return IFD_SUCCESS;
}

RESPONSECODE IFDHGetCapabilities(DWORD Lun, DWORD Tag, PDWORD Length,
				 PUCHAR Value)
{
	RESPONSECODE (*wait)(DWORD lun, int timeout_ms) = wait_for_change;

	switch (Tag) {
	case TAG_IFD_ATR:
	case SCARD_ATTR_ATR_STRING:
		return copy_atr(Lun, Value, Length);
	case TAG_IFD_SIMULTANEOUS_ACCESS:
		return copy_out(Value, Length, &(UCHAR){ SLOTS_MAX }, 1);
	case TAG_IFD_SLOTS_NUMBER:
	case TAG_IFD_THREAD_SAFE:
		return copy_out(Value, Length, &(UCHAR){ 1 }, 1);
	case TAG_IFD_POLLING_THREAD_WITH_TIMEOUT:
		return copy_out(Value, Length, (void *)&wait, sizeof(wait));
	default:
		return IFD_ERROR_TAG;
	}
}

RESPONSECODE IFDHSetCapabilities(DWORD Lun, DWORD Tag, DWORD Length,
				 PUCHAR Value)
{
	(void)Lun, (void)Tag, (void)Length, (void)Value;
	return IFD_ERROR_TAG;
}

RESPONSECODE IFDHSetProtocolParameters(DWORD Lun, DWORD Protocol, UCHAR Flags,
				       UCHAR PTS1, UCHAR PTS2, UCHAR PTS3)
{
	(void)Lun, (void)Flags, (void)PTS1, (void)PTS2, (void)PTS3;
	if (Protocol != SCARD_PROTOCOL_T0 && Protocol != SCARD_PROTOCOL_T1)
		return IFD_PROTOCOL_NOT_SUPPORTED;
	return IFD_SUCCESS;
}

/* Other programs share the carrier, so the tag's power is left alone. */
RESPONSECODE IFDHPowerICC(DWORD Lun, DWORD Action, PUCHAR Atr, PDWORD AtrLength)
{
	switch (Action) {
	case IFD_POWER_UP:
	case IFD_RESET:
		*AtrLength = MAX_ATR_SIZE;
		if (copy_atr(Lun, Atr, AtrLength) != IFD_SUCCESS)
			return IFD_ERROR_POWER_ACTION;
		return IFD_SUCCESS;
	case IFD_POWER_DOWN:
		*AtrLength = 0;
		return IFD_SUCCESS;
	default:
		*AtrLength = 0;
		return IFD_NOT_SUPPORTED;
	}
}

RESPONSECODE IFDHTransmitToICC(DWORD Lun, SCARD_IO_HEADER SendPci,
			       PUCHAR TxBuffer, DWORD TxLength, PUCHAR RxBuffer,
			       PDWORD RxLength, PSCARD_IO_HEADER RecvPci)
{
	struct slot *slot = find_slot(Lun);
	struct response response = {};

	(void)SendPci, (void)RecvPci;
	if (slot)
		slot_transmit(slot, TxBuffer, TxLength, &response);
	if (!response.size) {
		*RxLength = 0;
		return IFD_ICC_NOT_PRESENT;
	}
	return copy_out(RxBuffer, RxLength, response.bytes, response.size);
}

RESPONSECODE IFDHControl(DWORD Lun, DWORD dwControlCode, PUCHAR TxBuffer,
			 DWORD TxLength, PUCHAR RxBuffer, DWORD RxLength,
			 LPDWORD pdwBytesReturned)
{
	(void)Lun, (void)TxBuffer, (void)TxLength, (void)RxBuffer, (void)RxLength;
	*pdwBytesReturned = 0;
	/* The list of PC/SC Part 10 features, such as a PIN pad, is empty. */
	if (dwControlCode == CM_IOCTL_GET_FEATURE_REQUEST)
		return IFD_SUCCESS;
	return IFD_ERROR_NOT_SUPPORTED;
}

RESPONSECODE IFDHICCPresence(DWORD Lun)
{
	struct slot *slot = find_slot(Lun);
	uint8_t atr[ATR_SIZE];

	if (!slot)
		return IFD_COMMUNICATION_ERROR;
	return slot_get_atr(slot, atr) ? IFD_ICC_PRESENT : IFD_ICC_NOT_PRESENT;
}
