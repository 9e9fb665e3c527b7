// SPDX-License-Identifier: GPL-2.0-only
/*
 * The record goes to bluetoothd if that takes it (it needs --compat). If not,
 * we answer for it on L2CAP ourselves.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "line/sdp.h"
#include "util/loop.h"

#include <bluetooth/l2cap.h>
#include <bluetooth/sdp.h>
#include <bluetooth/sdp_lib.h>

#define HANDLE		0x00010001
#define MAX_CLIENTS	8
#define MAX_PDU		672
#define PDU_HEADER	5

static sdp_record_t *record;
static sdp_session_t *daemon_session;
static struct source clients[MAX_CLIENTS];
static int client_count;

static void set_uuid_list(uint16_t attribute, uint16_t value)
{
	sdp_list_t list = {};
	uuid_t uuid;

	list.data = sdp_uuid16_create(&uuid, value);
	sdp_set_uuidseq_attr(record, attribute, &list);
	sdp_pattern_add_uuid(record, &uuid);
}

static void make_record(u8 channel)
{
	sdp_data_t *number = xalloc(sdp_data_alloc(SDP_UINT8, &channel));
	uuid_t l2cap_uuid, rfcomm_uuid;
	sdp_list_t parameter = { .data = number };
	sdp_list_t rfcomm = { .data = &rfcomm_uuid, .next = &parameter };
	sdp_list_t l2cap = { .data = &l2cap_uuid };
	sdp_list_t upper = { .data = &rfcomm };
	sdp_list_t lower = { .data = &l2cap, .next = &upper };
	sdp_list_t stack = { .data = &lower };

	sdp_uuid16_create(&l2cap_uuid, L2CAP_UUID);
	sdp_uuid16_create(&rfcomm_uuid, RFCOMM_UUID);
	record = xalloc(sdp_record_alloc());
	set_uuid_list(SDP_ATTR_SVCLASS_ID_LIST, SERIAL_PORT_SVCLASS_ID);
	set_uuid_list(SDP_ATTR_BROWSE_GRP_LIST, PUBLIC_BROWSE_GROUP);
	sdp_set_access_protos(record, &stack);
	sdp_set_info_attr(record, "Serial Port", NULL, NULL);
	sdp_data_free(number);
}

/* The length of the search pattern at @data, or 0 if it is malformed. */
static int match_pattern(const u8 *data, int len, bool *matches)
{
	int size, at;
	u8 type;

	at = sdp_extract_seqtype(data, len, &type, &size);
	if (!at || size < 0 || size > len - at)
		return 0;

	*matches = true;
	for (int end = at + size; at < end;) {
		uuid_t uuid, *full;

		if (sdp_uuid_extract(data + at, end - at, &uuid, &at))
			return 0;
		full = xalloc(sdp_uuid_to_uuid128(&uuid));
		if (!sdp_list_find(record->pattern, full, sdp_uuid128_cmp))
			*matches = false;
		bt_free(full);
	}
	return at;
}

static void add_be(struct bytes *out, u64 value, size_t len)
{
	while (len--)
		bytes_add_byte(out, value >> 8 * len);
}

/* The record is short, so it is sent whole whatever part was asked for. */
static void add_attributes(struct bytes *out, bool as_list, bool matches)
{
	sdp_buf_t pdu = {};

	if (matches)
		sdp_gen_record_pdu(record, &pdu);
	add_be(out, pdu.data_size + (as_list ? 2 : 0), 2);
	if (as_list) {
		bytes_add_byte(out, SDP_SEQ8);
		bytes_add_byte(out, pdu.data_size);
	}
	bytes_add(out, pdu.data, pdu.data_size);
	free(pdu.data);
}

/* Adds the parameters of the response, and returns its type. */
static u8 respond(u8 type, const u8 *data, int len, struct bytes *out)
{
	bool matches;

	if (type == SDP_SVC_ATTR_REQ && len >= 4 &&
	    bt_get_be32(data) == HANDLE) {
		add_attributes(out, false, true);
	} else if (type == SDP_SVC_SEARCH_ATTR_REQ &&
		   match_pattern(data, len, &matches)) {
		add_attributes(out, true, matches);
	} else if (type == SDP_SVC_SEARCH_REQ &&
		   match_pattern(data, len, &matches)) {
		add_be(out, matches, 2);
		add_be(out, matches, 2);
		add_be(out, HANDLE, matches ? 4 : 0);
	} else {
		add_be(out, SDP_INVALID_SYNTAX, 2);
		return SDP_ERROR_RSP;
	}
	bytes_add_byte(out, 0);		/* no continuation */
	return type + 1;
}

static void serve_client(struct source *client)
{
	static struct bytes out;
	u8 pdu[MAX_PDU], type;
	ssize_t len;

	while ((len = read(client->fd, pdu, sizeof(pdu))) >= PDU_HEADER) {
		out.len = 0;
		bytes_add(&out, pdu, PDU_HEADER);
		len -= PDU_HEADER;
		type = respond(pdu[0], pdu + PDU_HEADER, len, &out);
		out.data[0] = type;
		bt_put_be16(out.len - PDU_HEADER, out.data + 3);
		send(client->fd, out.data, out.len, 0);
	}
	if (len >= 0 || errno != EAGAIN)
		source_close(client);
}

/* A new client takes the place of the oldest. */
static void accept_clients(struct source *source)
{
	int fd;

	while ((fd = accept4(source->fd, NULL, NULL, SOCK_NONBLOCK)) >= 0) {
		struct source *client = &clients[client_count++ % MAX_CLIENTS];

		if (client->ready)
			source_close(client);
		client->ready = serve_client;
		source_open(client, fd);
	}
}

static struct source listener = { .fd = -1, .ready = accept_clients };

/*
 * The kernel lets us bind to one adapter beside a server that is bound to all,
 * but then gives every connection to that server.
 */
static bool other_server_runs(void)
{
	struct sockaddr_l2 any = {
		.l2_family = AF_BLUETOOTH,
		.l2_psm = htobs(SDP_PSM),
	};
	int fd = socket(AF_BLUETOOTH, SOCK_SEQPACKET, BTPROTO_L2CAP);
	bool taken;

	if (fd < 0)
		return false;
	taken = bind(fd, (struct sockaddr *)&any, sizeof(any)) &&
		errno == EADDRINUSE;
	close(fd);
	return taken;
}

static int listen_for_clients(const bdaddr_t *adapter)
{
	struct sockaddr_l2 local = {
		.l2_family = AF_BLUETOOTH,
		.l2_psm = htobs(SDP_PSM),
		.l2_bdaddr = *adapter,
	};
	uint32_t handle = HANDLE;
	int fd;

	sdp_attr_add_new(record, SDP_ATTR_RECORD_HANDLE, SDP_UINT32, &handle);
	fd = socket(AF_BLUETOOTH, SOCK_SEQPACKET | SOCK_NONBLOCK,
		    BTPROTO_L2CAP);
	if (fd >= 0 && !bind(fd, (struct sockaddr *)&local, sizeof(local)) &&
	    !listen(fd, MAX_CLIENTS))
		return source_open(&listener, fd);
	fail("cannot answer SDP: %m; run as root, one --sdp for an adapter");
	if (fd >= 0)
		close(fd);
	return -1;
}

int sdp_publish(const bdaddr_t *adapter, u8 channel)
{
	bdaddr_t device = *adapter;

	make_record(channel);
	daemon_session = sdp_connect(BDADDR_ANY, BDADDR_LOCAL, 0);
	if (daemon_session &&
	    !sdp_device_record_register(daemon_session, &device, record, 0))
		return 0;
	if (other_server_runs())
		return fail("cannot publish the SDP record: bluetoothd answers SDP, and takes records only from root and with --compat; restart it so, stop it, or leave out --sdp and give the host the channel");
	return listen_for_clients(adapter);
}

void sdp_withdraw(void)
{
	source_close(&listener);
	for (int i = 0; i < MAX_CLIENTS; i++)
		if (clients[i].ready)
			source_close(&clients[i]);
	/* bluetoothd drops the record with the session. */
	if (daemon_session)
		sdp_close(daemon_session);
	if (record)
		sdp_record_free(record);
	daemon_session = NULL;
	record = NULL;
}
