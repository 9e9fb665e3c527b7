// SPDX-License-Identifier: GPL-2.0-only
/* Dump files: what each format means, and what is refused in which words. */
#include <ctype.h>
#include <endian.h>

#include "checks.h"
#include "kselftest_harness.h"

#define UID 0xe004015012345678

static const char own[] =
	"{\n\"format\": \"puk-dump\",\n\"version\": 1,\n"
	"\"family\": \"iso15693\",\n\"id\": \"E004015012345678\",\n"
	"\"block_size\": 2,\n\"dsfid\": \"01\",\n\"afi\": \"C2\",\n"
	"\"ic\": \"03\",\n\"dsfid_locked\": false,\n\"afi_locked\": true,\n"
	"\"blocks\": [\n"
	"{\"block\": 0, \"data\": \"A1B2\", \"locked\": false},\n"
	"{\"block\": 1, \"data\": \"C3D4\", \"locked\": true}\n]\n}\n";

#define FLIPPER(version, type, locks, status)				\
	"Filetype: Flipper NFC device\nVersion: " version "\n"		\
	"# A comment: with a colon\nDevice type: " type "\n"		\
	"UID: E0 04 01 50 12 34 56 78\nDSFID: 01\nAFI: C2\n"		\
	"IC Reference: 03\n" locks "Block Count: 2\nBlock Size: 02\n"	\
	"Data Content: A1 B2 C3 D4\nSecurity Status: " status "\n"

static const char flipper4[] = FLIPPER("4", "SLIX",
	"Lock DSFID: false\nLock AFI: true\n", "00 01");
static const char flipper3[] = FLIPPER("3", "ISO15693", "", "02 00 01");

#define PROXMARK(version, count)					\
	"{\n\"FileType\": \"15693 " version "\",\n\"Card\": {\n"	\
	"\"uid\": \"78563412500104E0\",\n\"dsfid\": \"01\",\n"		\
	"\"dsfidlock\": \"00\",\n\"afi\": \"C2\",\n\"afilock\": \"01\",\n" \
	"\"bytesperpage\": \"02\",\n\"pagescount\": \"" count "\",\n"	\
	"\"ic\": \"03\",\n\"locks\": \"0001\"\n},\n"			\
	"\"blocks\": {\n\"0\": \"A1B2\",\n\"1\": \"C3D4\"\n}\n}\n"

static const char proxmark4[] = PROXMARK("v4", "02");
static const char proxmark5[] = PROXMARK("v5", "0200");

static const char proxmark1[] =
	"{\"FileType\": \"15693\", \"raw\": \"A1A2A3A4A5A6A7A8\"}";
static const char proxmark2[] =
	"{\"FileType\": \"15693 v2\", \"blocks\": {\"0\": \"A1A2A3A4\", \"1\": \"A5A6A7A8\"}}";
static const char rfid[] =
	"Filetype: Flipper RFID key\nVersion: 1\nKey type: EM4100\nData: 0A 23 45 67 89\n";

static const char *const texts[] = {
	own, flipper4, flipper3, proxmark4, proxmark5
};

/* Whether a file gives the tag that all of the above describe */
static bool reads_right(const void *data, size_t size)
{
	static const int fields[] = { 0x01, 0xc2, 0x03, false, true };
	struct puk_tag tag = { .family = PUK_FAMILY_ISO15693, .id = UID };
	struct libpuk_dump *want, *got = NULL;
	bool same;

	if (libpuk_dump_new(&tag, "\xa1\xb2\xc3\xd4", 4, 2, &want))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		libpuk_dump_set(want, i, fields[i]);
	libpuk_dump_set_block(want, 0, NULL, PUK_LOCK_KNOWN);
	libpuk_dump_set_block(want, 1, NULL, PUK_LOCK_KNOWN | PUK_LOCK_LOCKED);
	same = libpuk_dump_decode(data, size, 0, &got) > 0 &&
	       same_dump(got, want);
	libpuk_dump_free(want);
	libpuk_dump_free(got);
	return same;
}

/* @text with every @from replaced; lasts until the next call */
static const char *edit(const char *text, const char *from, const char *to)
{
	static char result[4096];
	char *out = result;

	for (const char *at; (at = strstr(text, from));
	     text = at + strlen(from))
		out = stpcpy(mempcpy(out, text, at - text), to);
	stpcpy(out, text);
	return result;
}

static int decode(const void *data, size_t size)
{
	struct libpuk_dump *dump = NULL;
	int format = libpuk_dump_decode(data, size, LIBPUK_FORMAT_AUTO, &dump);

	libpuk_dump_free(dump);
	return format;
}

#define EXPECT_RIGHT(data, size)				\
	EXPECT_TRUE(reads_right(data, size))			\
		TH_LOG("row %zu: %s", i, libpuk_error_message())

TEST(every_text_format_reads_as_other_editors_save_it)
{
	static const char *const edits[][2] = {
		{ "\n", "\n" }, { "\n", "\r\n" }, { "\n", "\r" },
		{ "\n", "  \n\n\t" }, { ":", " :  " }, { ": ", ":\xc2\xa0" },
	};
	char text[4096];

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		size_t size = strlen(texts[i]);

		for (size_t e = 0; e < ARRAY_SIZE(edits); e++) {
			const char *t = edit(texts[i], edits[e][0], edits[e][1]);

			EXPECT_RIGHT(t, strlen(t));
		}
		EXPECT_RIGHT(texts[i], size - 1);
		EXPECT_RIGHT(text, sprintf(text, "\xef\xbb\xbf%s\x1a", texts[i]));
		for (size_t at = 0; at < size; at++)
			text[at] = (char)tolower(texts[i][at]);
		EXPECT_RIGHT(text, size);
		for (size_t at = 0; at < size; at++)
			text[at] = (char)toupper(texts[i][at]);
		EXPECT_RIGHT(text, size);
	}
}

TEST(utf16_reads_in_either_order_with_or_without_its_mark)
{
	uint16_t little[1024] = { htole16(0xfeff) };
	uint16_t big[1024] = { htobe16(0xfeff) };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		size_t size = strlen(texts[i]);

		for (size_t at = 0; at < size; at++) {
			little[at + 1] = htole16(texts[i][at]);
			big[at + 1] = htobe16(texts[i][at]);
		}
		EXPECT_RIGHT(little, 2 * size + 2);
		EXPECT_RIGHT(big, 2 * size + 2);
		EXPECT_RIGHT(little + 1, 2 * size);
		EXPECT_RIGHT(big + 1, 2 * size);
	}
}

struct change {
	const char *text, *from, *to, *message;
};

TEST(harmless_edits_change_nothing)
{
	static const struct change rows[] = {
		{ own, "\"ic\"", "\"note\": {\"id\": \"a:\\\"\"}, \"ic\"", NULL },
		{ own, "\"ic\"", "\"type\": \"key fob\", \"ic\"", NULL },
		{ own, "\"ic\"", "// it's \"ic\": 1\n\"ic\"", NULL },
		{ own, "true}\n", "true},\n", NULL },
		{ own, "A1B2", "a1 b2", NULL },
		{ own, "E004015012345678", "0xE0:04:01:50:12:34:56:78", NULL },
		{ own, "\"block_size\": 2", "\"block_size\": \"2\"", NULL },
		{ own, "\"block_size\": 2", "\"block_size\": 2.0", NULL },
		{ own, "\"block_size\": 2", "\"block_size\": null", NULL },
		{ flipper4, "AFI: C2", "Owner: J\xfcrgen\nAFI: C2 # lent", NULL },
		{ flipper4, "SLIX", "ISO15693-3", NULL },
		{ flipper4, "Block Count: 2\n", "", NULL },
		{ flipper4, "Block Size: 02\n", "", NULL },
		{ flipper3, "Version: 3", "Version: 4", NULL },
		{ proxmark5, "v5", "v4", NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const char *text = edit(rows[i].text, rows[i].from, rows[i].to);

		EXPECT_STRNE(rows[i].text, text);
		EXPECT_RIGHT(text, strlen(text));
	}
}

TEST(an_inconsistent_file_is_refused_with_its_line_or_key)
{
	static const struct change rows[] = {
		{ own, "\"version\": 1", "\"version\": 3", "version: 3 is newer" },
		{ own, "\"locked\": true", "\"unreadable\": true", "block 1: it is marked unreadable" },
		{ own, "\"data\": \"C3D4\",", "", "block 1: data: it is missing" },
		{ own, "\"ic\"", "\"first_block\": 1, \"ic\"", "blocks: entry 1: block" },
		{ own, "\"ic\"", "\"first_block\": 255, \"ic\"", "blocks: 2 blocks, but" },
		{ own, "\"ic\"", "\"size_inferred\": 7, \"ic\"", "size_inferred: it must" },
		{ own, "\"format\"", "\"form\"", "this JSON is no dump" },
		{ own, "iso15693", "mifare", "family: it must be" },
		{ own, "iso15693", "tagit", "id: it has 8 bytes, but needs 4" },
		{ own, "iso15693", "picotag", "blocks: a PicoTag block has 8" },
		{ own, "\"C2\"", "\"C\"", "afi: byte 1 is not two hex digits" },
		{ own, "\"C2\",", "\"C2\"", "line 9: not valid JSON" },
		{ own, "\"ic\"", "\"AFI\"", "line 9: \"AFI\" is given twice" },
		{ own, "\"ic\"", "\"a\n\":1,\"a\n\"", "line 11: \"a\" is given" },
		{ own, "C3D4", "C3D4E5", "block 1: data: it has 3 bytes" },
		{ own, "\"block\": 1", "\"block\": 0", "blocks: block 0 is given twice" },
		{ own, "\"block\": 1", "\"block\": 2", "blocks: block 1 is missing" },
		{ own, "\"block\": 1", "\"block\": -1", "blocks: entry 2: block" },
		{ own, "\"blocks\"", "\"bocks\"", "blocks: it must be a list" },
		{ own, "true}", "\"maybe\"}", "block 1: locked: it must be" },
		{ own, "\"block_size\": 2", "\"block_size\": 33", "block_size" },
		{ own, "]\n}", "]\n}\n{}", "line 17: more follows" },
		{ own, "{\n", "```json\n{\n", "line 1: not valid JSON: remove the ```" },
		{ own, "\"block_size\": 2", "\"block_size\": 2.5", "block_size" },
		{ flipper4, "\nAFI", "\n\33[1mAFI", "line 7: it has a control" },
		{ flipper4, "SLIX", "Mifare Classic", "line 4: Device type" },
		{ flipper4, "NFC device", "iButton key", "line 1: Filetype" },
		{ rfid, "EM4100", "H10301", "line 3: Key type: \"H10301\" is not" },
		{ rfid, " 89", "", "line 4: Data: it has 4 bytes" },
		{ rfid, "Version: 1", "Version: 2", "line 2: Version" },
		{ rfid, "Key type", "Type", "Key type is missing" },
		{ proxmark1, "A7A8", "A7", "raw: 7 bytes are not" },
		{ proxmark1, "raw", "row", "raw: it is missing" },
		{ proxmark2, "\"1\"", "\"2\"", "blocks.1: it is missing" },
		{ proxmark2, "v2", "v3", "blocks.0: it has 4 bytes" },
		{ flipper4, "Version: 4", "Version: 5", "line 2: Version" },
		{ flipper4, " 56 78", "", "line 5: UID: it has 6 bytes" },
		{ flipper4, "DSFID: 01", "AFI: 01", "line 7: AFI was given on line 6" },
		{ flipper4, "Count: 2", "Count: 3", "line 13: Data Content: it has 4" },
		{ flipper4, "Count: 2", "Count: 257", "line 11: Block Count" },
		{ flipper4, "Size: 02", "Size: 32", "line 12: Block Size" },
		{ flipper4, "B2 C3", "B2\nC3", "line 14: not \"Key: value\"" },
		{ flipper4, "C3", "??", "line 13: Data Content: byte 3" },
		{ flipper4, "Data Content", "Data", "Data Content is missing" },
		{ flipper4, "00 01\n", "00\n", "line 14: Security Status" },
		{ flipper3, "02 00 01", "00 01", "line 12: Security Status" },
		{ proxmark4, "15693 v4", "mfc v2", "FileType" },
		{ proxmark4, "04E0", "04", "Card.uid: it has 7 bytes" },
		{ proxmark4, "count\": \"02", "count\": \"03", "blocks.2: it is missing" },
		{ proxmark4, "count\": \"02", "count\": \"01", "blocks.1: Card.pagescount" },
		{ proxmark4, "count\": \"02", "count\": \"00", "Card.pagescount" },
		{ proxmark4, "\"1\"", "\"0\"", "line 16: \"0\" is given twice" },
		{ proxmark4, "0001", "00", "Card.locks" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const char *text = edit(rows[i].text, rows[i].from, rows[i].to);
		const char *want = rows[i].message;

		EXPECT_EQ(-EILSEQ, decode(text, strlen(text)));
		EXPECT_EQ(0, strncmp(want, libpuk_error_message(), strlen(want)))
			TH_LOG("%s, not %s", libpuk_error_message(), want);
	}
}

/* A Flipper file may lack keys, so a cut between its lines can be a good file. */
TEST(a_cut_file_never_gives_less_memory)
{
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		for (size_t size = 0; size < strlen(texts[i]) - 1; size++) {
			struct libpuk_dump *dump;

			if (libpuk_dump_decode(texts[i], size, 0, &dump) < 0)
				continue;
			EXPECT_EQ('F', texts[i][0]);
			EXPECT_NE(NULL, libpuk_dump_identity(dump));
			EXPECT_NE(1, libpuk_dump_block_count(dump));
			EXPECT_NE(1, libpuk_dump_block_size(dump));
			libpuk_dump_free(dump);
		}
	}
}

TEST(proxmark_bins_of_each_age_read_and_cut_ones_do_not)
{
	static const struct {
		size_t size, ic, data;
	} rows[] = { { 2139, 14, 79 }, { 2235, 14, 175 }, { 2332, 15, 272 } };

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		uint8_t bin[2332] = {
			0x78, 0x56, 0x34, 0x12, 0x50, 0x01, 0x04, 0xe0,
			0x01, 0, 0xc2, 1, 2, 2,
		};

		bin[rows[i].ic] = 0x03;
		bin[rows[i].ic + 2] = 1;
		memcpy(bin + rows[i].data, (uint8_t[]){ 0xa1, 0xb2, 0xc3, 0xd4 },
		       4);
		EXPECT_RIGHT(bin, rows[i].size);
		EXPECT_EQ(-EILSEQ, decode(bin, 1024));
		bin[12] = 33;
		EXPECT_NE(LIBPUK_FORMAT_PROXMARK_BIN, decode(bin, rows[i].size));
	}
}

TEST(memory_that_resembles_text_is_still_an_image)
{
	static const char rows[][17] = {
		"", "UUUUUUUUUUUUUUUU", "{\"a\": 1}", "\xff\xfe\x01\x02\x03",
		"two\nlines\n", "\xef\xbb\xbf",
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_EQ(LIBPUK_FORMAT_IMAGE, decode(rows[i], 16))
			TH_LOG("row %zu: %s", i, libpuk_error_message());
	}
}

TEST(other_files_are_not_taken_for_images)
{
	static uint8_t zeros[LIBPUK_DUMP_FILE_MAX + 1];

	EXPECT_EQ(-EILSEQ, decode("Dear diary,\n", 12));
	EXPECT_EQ(-EILSEQ, decode(zeros, 0));
	EXPECT_EQ(-EILSEQ, decode(zeros, 303));
	EXPECT_EQ(LIBPUK_FORMAT_IMAGE, decode(zeros, 8192));
	EXPECT_EQ(-EILSEQ, decode(zeros, 8224));
	EXPECT_EQ(-EFBIG, decode(zeros, sizeof(zeros)));
}

TEST(a_dump_without_memory_reads_back_with_or_without_a_tag)
{
	struct puk_tag tag = { .family = PUK_FAMILY_TAGIT, .id = 1 };
	struct libpuk_dump *dump;

	ASSERT_EQ(0, libpuk_dump_new(NULL, NULL, 0, 0, &dump));
	check_formats(dump);
	libpuk_dump_free(dump);
	for (; tag.family <= PUK_FAMILY_EM4102; tag.family++) {
		ASSERT_EQ(0, libpuk_dump_new(&tag, NULL, 0, 0, &dump));
		check_formats(dump);
		libpuk_dump_free(dump);
	}
}

/* The Flipper reads keys in order, and wants both lock keys for this status. */
TEST(a_flipper_file_is_written_as_the_flipper_loads_it)
{
	const char *text = edit(own, "_locked", "_unknown");
	struct libpuk_dump *dump;
	char *written;

	ASSERT_LT(0, libpuk_dump_decode(text, strlen(text), 0, &dump));
	ASSERT_LT(0, libpuk_dump_encode(dump, LIBPUK_FORMAT_FLIPPER, &written));
	EXPECT_STREQ(edit(FLIPPER("4", "ISO15693-3",
				  "Lock DSFID: false\nLock AFI: false\n",
				  "00 01"), "# A comment: with a colon\n", ""),
		     written);
	free(written);
	libpuk_dump_free(dump);
}

/* @text in another format, or the error; valid until the next call */
static const char *convert(const char *text, int from, int to)
{
	struct libpuk_dump *dump = NULL;
	static char *result;

	free(result);
	result = NULL;
	if (libpuk_dump_decode(text, strlen(text), from, &dump) > 0)
		libpuk_dump_encode(dump, to, &result);
	libpuk_dump_free(dump);
	return result ? result : libpuk_error_message();
}

TEST(a_flipper_file_always_has_the_keys_that_old_firmware_needs)
{
	const char *text = convert(FLIPPER("4", "ISO15693-3", "", ""), 0,
				   LIBPUK_FORMAT_FLIPPER);

	EXPECT_NE(NULL, strstr(text, "Lock DSFID: false\nLock AFI: false\n"));
	EXPECT_NE(NULL, strstr(text, "Security Status: 00 00\n"));
}

TEST(an_empty_security_status_leaves_the_locks_unknown)
{
	const char *text = convert(edit(flipper4, " 00 01\n", " \r\n"), 0,
				   LIBPUK_FORMAT_PUK);

	EXPECT_NE(NULL, strstr(text, "{\"block\": 1, \"data\": \"C3D4\"}"))
		TH_LOG("%s", text);
}

TEST(a_slix_file_stays_one_with_its_passwords)
{
	const char *text = convert(edit(flipper4, "00 01\n",
		"00 01\nlock eas: TRUE\nPassword Privacy: 0f0f0f0f\nSignature: 01\n"),
		0, LIBPUK_FORMAT_FLIPPER);

	EXPECT_NE(NULL, strstr(text, "Device type: SLIX\n"));
	EXPECT_STREQ("Status: 00 01\nPassword Privacy: 0F 0F 0F 0F\nLock EAS: true\n",
		     strstr(text, "Status:"));
}

TEST(a_flipper_rfid_file_is_an_em4102)
{
	EXPECT_NE(NULL, strstr(convert(rfid, 0, LIBPUK_FORMAT_PUK),
			       "\"em4102\",\n  \"id\": \"0A23456789\""));
	EXPECT_STREQ(rfid, convert(edit(rfid, "EM4100", "EM4100/32"), 0,
				   LIBPUK_FORMAT_FLIPPER_RFID));
}

TEST(old_proxmark_files_and_hex_text_give_their_memory)
{
	static const char four[] = "A1A2A3A4\nA5A6A7A8\n";
	static const char eight[] = "A1A2A3A4A5A6A7A8\n0102030405060708\n";
	static const char *const rows[][2] = {
		{ proxmark1, four },
		{ proxmark2, four },
		{ "{\"FileType\": \"15693 v3\", \"blocks\": {\"1\": \"0102030405060708\", \"0\": \"A1A2A3A4A5A6A7A8\"}}",
		  eight },
		{ four, four },
		{ eight, eight },
		{ "\xef\xbb\xbf# A tag\r\na1a2a3a4\r\n\r\na5a6a7a8", four },
		{ "A1A2A3A4A5A6A7A8\n", four },
		{ "A1A2A3\nA4A5A6\nA7A8\n", four },
		{ "A1 A2 A3 A4 A5 A6 A7 A8 ", four },
		{ "A1:A2:A3:A4\nA5:A6:A7:A8\n", four },
		{ "0xA1, 0xA2, 0xA3, 0xA4,\n0xA5, 0xA6, 0xA7, 0xA8\n", four },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_STREQ(rows[i][1], convert(rows[i][0], 0, LIBPUK_FORMAT_HEX));
		if (rows[i][0][0] != '{')
			EXPECT_STREQ(rows[i][1],
				     convert(rows[i][0], LIBPUK_FORMAT_IMAGE,
					     LIBPUK_FORMAT_HEX));
	}
}

TEST(damaged_hex_and_listings_are_never_taken_for_memory)
{
	static const char *const rows[][2] = {
		{ "A1A2A3A4\nA5A6A7\n", "7 bytes are not" },
		{ "A1A2A3A4A1A2A3A4A1A2A3A4A1A2A3A4A1A2A3A4A1A2A3A4A1A2A3A4A1A2A3A4A",
		  "line 1: byte 33" },
		{ "A1A2A3A4\nA5A6A7A\nA1A2A3A4A5\n", "line 2: byte 4" },
		{ "A1A2A3A4\nA5A6\nA7A8\n\n", "line 3: the lines differ" },
		{ "A1A2A3A4\n----A7A8\nA1A2A3A4\n\n", "line 2: this is a listing" },
		{ "00000000: e140 2701  .@'.\n\n\n", "line 1: byte 9" },
		{ "00000000: e140 2701\n", "line 1: this is a listing" },
		{ "0000: e140 2701 0300\n\n\n\n", "line 1: this is a listing" },
		{ "00 E1 40 27 01\n01 03 00 FE 00\n\n\n", "this is a listing" },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(rows); i++) {
		const char *text = convert(rows[i / 2][0],
					   i % 2 ? LIBPUK_FORMAT_IMAGE : 0,
					   LIBPUK_FORMAT_HEX);

		EXPECT_NE(NULL, strstr(text, rows[i / 2][1]))
			TH_LOG("row %zu: %s", i / 2, text);
	}
}

TEST(digits_that_may_be_memory_need_their_format_named)
{
	static const char digits[] = "12345678";
	char pattern[112 + 1] = "";

	memset(pattern, 'A', sizeof(pattern) - 1);
	EXPECT_EQ(-EILSEQ, decode(pattern, strlen(pattern)));
	EXPECT_STREQ(pattern, convert(pattern, LIBPUK_FORMAT_IMAGE,
				      LIBPUK_FORMAT_IMAGE));
	EXPECT_EQ(-EILSEQ, decode(digits, strlen(digits)));
	EXPECT_STREQ("12345678\n",
		     convert(digits, LIBPUK_FORMAT_HEX, LIBPUK_FORMAT_HEX));
	EXPECT_STREQ("31323334\n35363738\n",
		     convert(digits, LIBPUK_FORMAT_IMAGE, LIBPUK_FORMAT_HEX));
	/* The memory "A1\nA2\nA3" */
	EXPECT_NE(NULL, strstr(convert("41310A41\n320A4133\n", 0,
				       LIBPUK_FORMAT_IMAGE), "itself hex text"));
}

TEST(a_proxmark_file_takes_version_5_only_where_it_must)
{
	static const struct {
		size_t size;
		const char *type, *count;
	} rows[] = {
		{ 1280, "15693 v4", "\"pagescount\": \"A0\"" },
		{ 2048, "15693 v5", "\"pagescount\": \"0001\"" },
	};
	struct puk_tag tag = { .family = PUK_FAMILY_ISO15693, .id = UID };
	static const uint8_t memory[4096];
	struct libpuk_dump *dump;
	char *text;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		ASSERT_EQ(0, libpuk_dump_new(&tag, memory, rows[i].size, 8,
					     &dump));
		ASSERT_LT(0, libpuk_dump_encode(dump, LIBPUK_FORMAT_PROXMARK,
						&text));
		EXPECT_NE(NULL, strstr(text, rows[i].type));
		EXPECT_NE(NULL, strstr(text, rows[i].count));
		free(text);
		libpuk_dump_free(dump);
	}
	ASSERT_EQ(0, libpuk_dump_new(&tag, memory, 4096, 16, &dump));
	EXPECT_EQ(-EOPNOTSUPP,
		  libpuk_dump_encode(dump, LIBPUK_FORMAT_PROXMARK, &text));
	libpuk_dump_free(dump);
}

TEST_HARNESS_MAIN
