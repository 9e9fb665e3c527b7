// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Wi-Fi Simple Configuration tokens. The payload is a list of attributes, each
 * with a 16-bit type and length. A credential attribute holds another such list.
 */
#include <string.h>

#include "ndef/details.h"
#include "text/decode.h"

#define ATTR_AUTH_TYPE		0x1003
#define ATTR_CREDENTIAL		0x100e
#define ATTR_ENCRYPTION_TYPE	0x100f
#define ATTR_MAC_ADDRESS	0x1020
#define ATTR_NETWORK_INDEX	0x1026
#define ATTR_NETWORK_KEY	0x1027
#define ATTR_SSID		0x1045
#define ATTR_HEADER		4

#define AUTH_OPEN		0x01
#define AUTH_WPA2_PSK		0x20
#define ENCRYPTION_NONE		0x01
#define ENCRYPTION_AES		0x08

#define SSID_MAX		32
#define PASSPHRASE_MIN		8
#define PASSPHRASE_MAX		63
#define HEX_KEY_LENGTH		64

static const struct {
	unsigned int auth_type;
	const char *name;
} securities[] = {
	{ AUTH_OPEN, "open" },
	{ 0x02, "wpa" },
	{ 0x04, "wep" },
	{ 0x08, "wpa-enterprise" },
	{ 0x10, "wpa2-enterprise" },
	{ AUTH_WPA2_PSK, "wpa2" },
	{ 0x22, "wpa/wpa2" },
};

static unsigned int get_be16(const char *at)
{
	return (uint8_t)at[0] << 8 | (uint8_t)at[1];
}

/* Finds the first attribute of @type that is whole. */
static bool find_attribute(struct libpuk_ndef_bytes list, unsigned int type,
			   struct libpuk_ndef_bytes *value)
{
	for (size_t at = 0; at + ATTR_HEADER <= list.size;) {
		const char *header = list.data + at;
		size_t size = get_be16(header + 2);

		at += ATTR_HEADER + size;
		if (at <= list.size && get_be16(header) == type) {
			value->data = header + ATTR_HEADER;
			value->size = size;
			return true;
		}
	}
	return false;
}

static const char *security_name(struct libpuk_ndef_bytes credential)
{
	struct libpuk_ndef_bytes auth;

	if (!find_attribute(credential, ATTR_AUTH_TYPE, &auth) || auth.size != 2)
		return "unknown";
	for (size_t i = 0; i < ARRAY_SIZE(securities); i++)
		if (securities[i].auth_type == get_be16(auth.data))
			return securities[i].name;
	return "unknown";
}

int wifi_decode(struct libpuk_ndef_bytes payload,
		struct libpuk_ndef_details *details)
{
	struct libpuk_ndef_bytes credential, ssid, key;
	int err;

	/* Some writers leave out the credential around the attributes. */
	if (!find_attribute(payload, ATTR_CREDENTIAL, &credential))
		credential = payload;
	if (!find_attribute(credential, ATTR_SSID, &ssid))
		return fail(EILSEQ, "it names no network");
	err = details_add(details, "ssid", false, ssid.data, ssid.size);
	if (err)
		return err;
	err = details_add_text(details, "security", security_name(credential));
	if (err)
		return err;
	if (!find_attribute(credential, ATTR_NETWORK_KEY, &key) || !key.size)
		return 0;
	return details_add(details, "password", false, key.data, key.size);
}

static uint8_t *put_be16(uint8_t *out, size_t value)
{
	*out++ = value >> 8;
	*out++ = value;
	return out;
}

static uint8_t *put_attribute(uint8_t *out, unsigned int type,
			      const void *value, size_t size)
{
	out = put_be16(out, type);
	out = put_be16(out, size);
	return mempcpy(out, value, size);
}

static bool is_wpa_key(const char *password)
{
	size_t length = strlen(password);

	if (length == HEX_KEY_LENGTH)
		return strspn(password, DIGITS "abcdefABCDEF") == length;
	return length >= PASSPHRASE_MIN && length <= PASSPHRASE_MAX &&
	       !text_has_control(password) && text_is_utf8(password);
}

int libpuk_ndef_add_wifi(struct libpuk_ndef *message, const char *ssid,
			 const char *password)
{
	static const uint8_t any_address[] = {
		0xff, 0xff, 0xff, 0xff, 0xff, 0xff
	};
	static const uint8_t index = 1;
	bool open = !password || !*password;
	uint8_t auth[] = { 0, open ? AUTH_OPEN : AUTH_WPA2_PSK };
	uint8_t encryption[] = { 0, open ? ENCRYPTION_NONE : ENCRYPTION_AES };
	uint8_t payload[256], *end = payload + ATTR_HEADER;

	if (!*ssid || strlen(ssid) > SSID_MAX)
		return fail(EINVAL, "a network name has 1 to %d bytes, not %zu",
			    SSID_MAX, strlen(ssid));
	if (!open && !is_wpa_key(password))
		return fail(EINVAL,
			    "a Wi-Fi password is %d to %d bytes of printable text or %d hex digits, or empty for an open network",
			    PASSPHRASE_MIN, PASSPHRASE_MAX, HEX_KEY_LENGTH);
	end = put_attribute(end, ATTR_NETWORK_INDEX, &index, sizeof(index));
	end = put_attribute(end, ATTR_SSID, ssid, strlen(ssid));
	end = put_attribute(end, ATTR_AUTH_TYPE, auth, sizeof(auth));
	end = put_attribute(end, ATTR_ENCRYPTION_TYPE, encryption,
			    sizeof(encryption));
	if (!open)
		end = put_attribute(end, ATTR_NETWORK_KEY, password,
				    strlen(password));
	end = put_attribute(end, ATTR_MAC_ADDRESS, any_address,
			    sizeof(any_address));
	put_be16(put_be16(payload, ATTR_CREDENTIAL),
		 end - payload - ATTR_HEADER);
	return libpuk_ndef_add(message, TNF_MIME, WIFI_TYPE, payload,
			       end - payload);
}
