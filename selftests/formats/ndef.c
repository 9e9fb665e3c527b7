// SPDX-License-Identifier: GPL-2.0-only
/* NDEF messages, and where they lie in a Type 5 tag's memory. */
#include "checks.h"
#include "kselftest_harness.h"

#define LINK "D1010C55 04 6578616D706C652E6F7267"

static uint8_t bytes[8192];

static int decode(const char *hex, struct libpuk_ndef **message)
{
	return libpuk_ndef_decode(bytes,
				  libpuk_hex_parse(hex, bytes, sizeof(bytes)),
				  message);
}

static const char *encode(const struct libpuk_ndef *message)
{
	static char hex[2 * sizeof(bytes) + 1];

	return libpuk_hex_format(bytes, libpuk_ndef_encode(message, bytes,
							   sizeof(bytes)), hex);
}

/* @size bytes in blocks of 4, which start with @hex; lasts until the next call */
static struct libpuk_dump *memory(const char *hex, size_t size)
{
	static struct libpuk_dump *dump;

	memset(bytes, 0, sizeof(bytes));
	libpuk_dump_free(dump);
	if (libpuk_hex_parse(hex, bytes, size) < 0 ||
	    libpuk_dump_new(NULL, bytes, size, 4, &dump))
		abort();
	return dump;
}

TEST(records_encode_as_the_standard_has_them)
{
	static const uint8_t data[256];
	struct libpuk_ndef *m;

	ASSERT_EQ(0, libpuk_ndef_new(&m));
	ASSERT_EQ(0, libpuk_ndef_add_uri(m, "https://www.a.b"));
	EXPECT_STREQ("D101045502612E62", encode(m));
	ASSERT_EQ(0, libpuk_ndef_add_text(m, "ja", "日"));
	ASSERT_EQ(0, libpuk_ndef_add_uri(m, "urn:epc:id:x"));
	ASSERT_EQ(0, libpuk_ndef_add_uri(m, "geo:1"));
	EXPECT_STREQ("9101045502612E62" "11010654026A61E697A5" "110102551E78"
		     "510106550067656F3A31", encode(m));
	libpuk_ndef_free(m);

	ASSERT_EQ(0, libpuk_ndef_new(&m));
	ASSERT_EQ(0, libpuk_ndef_add_mime(m, "a/b", data, 255));
	ASSERT_EQ(0, libpuk_ndef_add_mime(m, "a/b", data, 256));
	encode(m);
	EXPECT_EQ(0, memcmp(bytes, "\x92\3\377a/b", 6));
	EXPECT_EQ(0, memcmp(bytes + 261, "\x42\3\0\0\1\0a/b", 9));
	libpuk_ndef_free(m);
}

TEST(links_and_texts_decode_from_every_allowed_form)
{
	static const char *const rows[][2] = {
		{ LINK, "https://example.org" },
		{ "C101 00000002 55 0531", "tel:1" },
		{ "D901 02 01 55 69 0531", "tel:1" },
		{ "B1010155 05  360001 31  560001 32", "tel:12" },
		{ "D1010255 2431", "1" },
		{ "D30300 613A62", "a:b" },
		{ "D1010354 02656E", "" },
		{ "D1010554 82656E 00E9", "é" },
		{ "D1010954 82656E FEFF D83DDE00", "😀" },
		{ "D1010754 82656E FFFE E565", "日" },
		{ "D1010654 82656E D83D 41", "\xef\xbf\xbd\xef\xbf\xbd" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct libpuk_ndef *m;

		ASSERT_EQ(0, decode(rows[i][0], &m))
			TH_LOG("%s: %s", rows[i][0], libpuk_error_message());
		EXPECT_STREQ(rows[i][1], libpuk_ndef_get(m, 0)->text.data);
		EXPECT_EQ(NULL, libpuk_ndef_get(m, 1));
		libpuk_ndef_free(m);
	}
}

TEST(a_record_without_a_type_is_read_but_not_written)
{
	struct libpuk_ndef *m;

	ASSERT_EQ(0, decode("D10003010203", &m));
	EXPECT_EQ(LIBPUK_NDEF_OTHER, libpuk_ndef_get(m, 0)->kind);
	EXPECT_STREQ("\1\2\3", libpuk_ndef_get(m, 0)->payload.data);
	EXPECT_EQ(-EINVAL, libpuk_ndef_add(m, 1, "", "a", 1));
	libpuk_ndef_free(m);
}

TEST(damage_is_named_with_its_record)
{
	static const char *const rows[][2] = {
		{ "D1", "record 1, at its byte 0: it runs past" },
		{ "C101 FFFFFFFF 55 00", "it runs past the end" },
		{ "5101015500", "not marked as the first" },
		{ "9101015500", "record 2, at its byte 5: the message stops" },
		{ "9101015500 D101015500", "it is marked as the first" },
		{ "D101015500 00", "more bytes follow" },
		{ "F101015500", "ends between its chunks" },
		{ "B101015500 5101015500", "next chunk is missing" },
		{ "D60000", "reserved" },
		{ "D0000100", "marks it as empty" },
		{ "D1010055", "no payload" },
		{ "D1010254 0265", "its language runs past" },
	};
	struct libpuk_ndef *m;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_EQ(-EILSEQ, decode(rows[i][0], &m));
		EXPECT_NE(NULL, strstr(libpuk_error_message(), rows[i][1]))
			TH_LOG("%s: %s", rows[i][0], libpuk_error_message());
	}
}

TEST(bad_records_are_refused_and_leave_the_message_alone)
{
	static const char *const not_utf8[] = {
		"\xe9", "\x80", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80",
	};
	static const uint8_t data[LIBPUK_NDEF_MAX];
	struct libpuk_ndef *m;

	ASSERT_EQ(0, libpuk_ndef_new(&m));
	for (size_t i = 0; i < ARRAY_SIZE(not_utf8); i++)
		EXPECT_EQ(-EINVAL, libpuk_ndef_add_text(m, "en", not_utf8[i]));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_text(m, "", "a"));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_text(m, "en_US.UTF-8", "a"));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_uri(m, ""));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_uri(m, "http://a\n"));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_mime(m, "vcard", "", 0));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add(m, 7, "a", "", 0));
	EXPECT_EQ(-EMSGSIZE, libpuk_ndef_add_mime(m, "a/b", data, sizeof(data)));
	EXPECT_STREQ("", encode(m));
	libpuk_ndef_free(m);
}

TEST(the_message_is_found_behind_any_container_and_items)
{
	static const struct {
		const char *hex;
		int result;	/* records, or an error */
	} rows[] = {
		{ "E1400700 0310" LINK "FE", 1 },
		{ "E143FF00 0310" LINK, 1 },
		{ "E2400000 00000007 0310" LINK, 1 },
		{ "E1400700 0000 FD020301 03FF0010" LINK, 1 },
		{ "E1400700 0300 0310" LINK, 0 },
		{ "E1400700 FE 0310" LINK, 0 },
		{ "E1400700", 0 },
		{ "E1400200 0310" LINK, -EILSEQ },
		{ "E140FF00 03FFFFFE" LINK, -EILSEQ },
		{ "E1800700 0310" LINK, -EILSEQ },
		{ "00000000 0310" LINK, -ENOMSG },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct libpuk_ndef *m = NULL;
		int err = libpuk_ndef_from_dump(memory(rows[i].hex, 64), &m);

		EXPECT_EQ(rows[i].result, err ? err : !!libpuk_ndef_get(m, 0))
			TH_LOG("%s", rows[i].hex);
		libpuk_ndef_free(m);
	}
}

TEST(a_write_takes_the_fewest_steps_or_is_refused_whole)
{
	static const struct {
		const char *hex;
		bool reformat;
		int result;	/* writes, or an error */
	} rows[] = {
		{ "", false, 7 },
		{ "E1400700 0300FE", false, 5 },
		{ "E1400700 0310" LINK "FE", false, 0 },
		{ "E1400700 0310 D1010C55 04 6578616D706C652E636F6D FE", false, 4 },
		{ "E1400700 0310 D1010C55 03 6578616D706C652E6F7267 FE", false, 1 },
		{ "E1400700 03FFFFFE", false, 6 },
		{ "E1400700 FD7F", false, -EILSEQ },
		{ "E1400200", false, -ENOSPC },
		{ "E1430700", false, -EROFS },
		{ "E1430700", true, 7 },
		{ "E1400000 00000000 00000000 7270", true, 7 },
		{ "00000000 00000000 01", false, -ENOTEMPTY },
		{ "00000000 00000000 01", true, 7 },
	};
	struct libpuk_dump *locked;
	struct libpuk_ndef *m;

	ASSERT_EQ(0, decode(LINK, &m));
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_EQ(rows[i].result, check_cut_offs(memory(rows[i].hex, 64),
							 m, rows[i].reformat))
			TH_LOG("%s", rows[i].hex);
	}
	locked = memory("", 64);
	libpuk_dump_set_block(locked, 5, NULL, PUK_LOCK_KNOWN | PUK_LOCK_LOCKED);
	EXPECT_EQ(-EROFS, check_cut_offs(locked, m, false));
	libpuk_ndef_free(m);
}

/* The container claims 312 bytes, where 300 are. */
TEST(a_message_may_fill_the_memory_to_its_last_byte)
{
	static const uint8_t data[300];

	for (size_t size = 287; size <= 288; size++) {
		struct libpuk_ndef *m;

		ASSERT_EQ(0, libpuk_ndef_new(&m));
		ASSERT_EQ(0, libpuk_ndef_add_mime(m, "a/b", data, size));
		EXPECT_EQ(size == 287,
			  check_cut_offs(memory("E1402700", 304), m, false) > 0);
		libpuk_ndef_free(m);
	}
	EXPECT_STREQ("the message has 297 bytes, but the tag has room for 296",
		     libpuk_error_message());
}

/* Behind another item, and over padding, the end mark or an empty message */
TEST(a_message_that_just_fits_still_fits_after_a_cut_off)
{
	static const uint8_t types[] = { 0x00, 0xfe, 0x03 }, data[46];

	for (size_t i = 0; i < ARRAY_SIZE(types) * 32 * 4; i++) {
		size_t skipped = i / 4 % 32, block_size = 4 << i % 4;
		uint8_t bytes[64] = { 0xe1, 0x40, 7, 0, 0xfd, skipped };
		struct libpuk_dump *dump;
		struct libpuk_ndef *m;

		bytes[6 + skipped] = types[i / 4 / 32];
		ASSERT_EQ(0, libpuk_dump_new(NULL, bytes, sizeof(bytes),
					     block_size, &dump));
		ASSERT_EQ(0, libpuk_ndef_new(&m));
		ASSERT_EQ(0, libpuk_ndef_add_mime(m, "a/b", data, 46 - skipped));
		EXPECT_LT(0, check_cut_offs(dump, m, false));
		libpuk_ndef_free(m);
		libpuk_dump_free(dump);
	}
}

TEST_HARNESS_MAIN
