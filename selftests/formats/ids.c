// SPDX-License-Identifier: GPL-2.0-only
/* Ids as people read and type them, and the chips that they name. */
#include <libpuk.h>

#include "kselftest_harness.h"

#define TAGIT	PUK_FAMILY_TAGIT
#define TIRIS	PUK_FAMILY_TIRIS
#define ISO	PUK_FAMILY_ISO15693
#define PICOTAG	PUK_FAMILY_PICOTAG
#define EM4102	PUK_FAMILY_EM4102
#define HF_PUK	(PUK_FAMILY_BIT(TAGIT) | PUK_FAMILY_BIT(ISO) | \
		 PUK_FAMILY_BIT(PICOTAG))

TEST(ids_print_as_on_the_tag)
{
	static const struct {
		int family, form;
		uint64_t id;
		const char *text;
	} rows[] = {
		{ TAGIT, LIBPUK_ID_HEX, 0xc3213e, "00C3213E" },
		{ ISO, LIBPUK_ID_PRINTED, 0xe00401007e113cad, "E00401007E113CAD" },
		{ ISO, LIBPUK_ID_REVERSED, 0xe00401007e113cad, "AD3C117E000104E0" },
		{ ISO, LIBPUK_ID_WIEGAND, 0xe00401007e113cad, "none" },
		{ EM4102, LIBPUK_ID_HEX, 0x0102b0a5fd, "0102B0A5FD" },
		{ EM4102, LIBPUK_ID_REVERSED, 0x0102b0a5fd, "FDA5B00201" },
		{ EM4102, LIBPUK_ID_PRINTED, 0x0102b0a5fd, "0045131261" },
		{ EM4102, LIBPUK_ID_WIEGAND, 0x0102b0a5fd, "176,42493" },
		{ TIRIS, LIBPUK_ID_PRINTED, 0x8000f9dcbe991a14, "999 123456789012" },
		{ TIRIS, LIBPUK_ID_INDUSTRIAL, 0x8000f9dcbe991a14, "none" },
		{ TIRIS, LIBPUK_ID_PRINTED, 0x00600000011a81ac, "0006 0000000018514348" },
		{ TIRIS, LIBPUK_ID_ANIMAL, 0x00600000011a81ac, "none" },
		{ EM4102, LIBPUK_ID_DECIMAL8, 0x0107123456, "01193046" },
		{ EM4102, LIBPUK_ID_DECIMAL8_PADDED, 0x0107123456, "0001193046" },
		{ EM4102, LIBPUK_ID_WIEGAND34, 0x0107123456, "01810.13398" },
		{ EM4102, LIBPUK_ID_DECIMAL13, 0x0107123456, "0004413600854" },
		{ EM4102, LIBPUK_ID_DOTTED, 0x0107123456, "none" },
		{ TIRIS, LIBPUK_ID_ANIMAL15, 0x8000f9dcbe991a14, "999123456789012" },
		{ TIRIS, LIBPUK_ID_DOTTED, 0x8000f9dcbe991a14, "3E7.1CBE991A14" },
		{ TIRIS, LIBPUK_ID_DOTTED, 0x00600000011a81ac, "none" },
		{ TAGIT, LIBPUK_ID_DECIMAL8, 0xc3213e, "none" },
		{ 0, LIBPUK_ID_HEX, 1, "none" },
	};
	char text[LIBPUK_ID_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		EXPECT_STREQ(rows[i].text,
			     libpuk_id_format(rows[i].family, rows[i].id,
					      rows[i].form, text) ?: "none");
}

TEST(a_uid_needs_no_scan_however_it_is_typed)
{
	static const char *const texts[] = {
		"E00401007E113CAD", "e00401007e113cad", "0xE00401007E113CAD",
		"E0 04 01 00 7E 11 3C AD", "e0:04:01:00:7e:11:3c:ad",
		"E0-04-01-00-7E-11-3C-AD", " E0040100 7E113CAD\r\n",
		"0xE0, 0x04, 0x01, 0x00, 0x7E, 0x11, 0x3C, 0xAD",
		"E0040100\u00a07E113CAD", "AD3C117E000104E0",
		"ad:3c:11:7e:00:01:04:e0", "\u200eE0040100\u20137E113CAD\u200b",
		"\ufeffE0040100\u202f7E\uff11\uff113CAD",
	};
	struct puk_tag tag;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		ASSERT_EQ(0, libpuk_id_parse(texts[i], 0, &tag))
			TH_LOG("%s", texts[i]);
		EXPECT_EQ(ISO, tag.family);
		EXPECT_EQ(0xe00401007e113cad, tag.id);
	}
}

TEST(with_e0_at_both_ends_the_maker_tells_the_order)
{
	struct puk_tag tag;

	ASSERT_EQ(0, libpuk_id_parse("E03C117E000104E0", HF_PUK, &tag));
	EXPECT_EQ(0xe00401007e113ce0, tag.id);
	ASSERT_EQ(0, libpuk_id_parse("E00401007E113CE0", HF_PUK, &tag));
	EXPECT_EQ(0xe00401007e113ce0, tag.id);
	EXPECT_EQ(LIBPUK_ID_AMBIGUOUS,
		  libpuk_id_parse("E00401007E1107E0", HF_PUK, &tag));
}

TEST(printed_numbers_match_their_tag_and_no_other)
{
	static const struct {
		int family;
		uint64_t id;
		const char *text;
	} rows[] = {
		{ EM4102, 0x0102b0a5fd, "0045131261" },
		{ EM4102, 0x0102b0a5fd, "45131261" },
		{ EM4102, 0x0102b0a5fd, "176,42493" },
		{ EM4102, 0x0102b0a5fd, "176:42493" },
		{ EM4102, 0x0102b0a5fd, "0045131261 176,42493" },
		{ EM4102, 0x0102030405, "0102030405" },
		{ EM4102, 0x0107123456, "01193046" },
		{ EM4102, 0x0107123456, "1193046" },
		{ EM4102, 0x0107123456, "0001193046" },
		{ EM4102, 0x0107123456, "0001193046 018,13398" },
		{ EM4102, 0x0107123456, "01810.13398" },
		{ EM4102, 0x0107123456, "1810,13398" },
		{ EM4102, 0x0107123456, "0004413600854" },
		{ EM4102, 0x0107123456, "4413600854" },
		{ EM4102, 0x3e07123456, "266406605910" },
		{ TIRIS, 0x8000f9dcbe991a14, "3E7.1CBE991A14" },
		{ TIRIS, 0x8001f9dcbe991a14, "3e71cbe991a14" },
		{ TIRIS, 0x8000e10012345678, "384.0012345678" },
		{ TIRIS, 0x8000f9dcbe991a14, "999 1234 5678 9012" },
		{ TIRIS, 0x80000a1cbe991a14, "040123456789012" },
		{ TIRIS, 0x80000a1cbe991a14, "40123456789012" },
		{ TIRIS, 0x80000a1cbe991a14, "40 123456789012" },
		{ EM4102, 0x0100010002, "1, 2" },
		{ TIRIS, 0x8000f9dcbe991a14, "999 123456789012" },
		{ TIRIS, 0x8001f9dcbe991a14, "999.123456789012" },
		{ TIRIS, 0x8000f9dcbe991a14, "999123456789012" },
		{ TIRIS, 0x00600000011a81ac, "0006 0000000018514348" },
		{ PICOTAG, 0xe012fff700123456, "E012FFF700123456" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct puk_tag tag = { .family = rows[i].family,
				       .id = rows[i].id }, parsed;
		int result = libpuk_id_parse(rows[i].text, 0, &parsed);

		EXPECT_TRUE(result == LIBPUK_ID_AMBIGUOUS ||
			    (!result && parsed.id == tag.id))
			TH_LOG("%s", rows[i].text);
		EXPECT_TRUE(libpuk_id_matches(rows[i].text, &tag))
			TH_LOG("%s", rows[i].text);
		tag.id++;
		EXPECT_FALSE(libpuk_id_matches(rows[i].text, &tag));
	}
}

TEST(what_is_no_id_is_refused)
{
	static const char *const texts[] = {
		"", " ", "0x", "12", "E00401007E113CA", "E00401007E113CAD0",
		"E00401007E113CAG", "256,1", "1,65536", "0045131262 176,42493",
		"999 274877906944", "99999999999999999999", "65536,00001",
		"1099511627776", "400.1CBE991A14", "3E7.4000000000", "9.82E+14",
		"1810,1339",
		"1111111111111111111111111111111111111111",
	};
	struct puk_tag tag;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		EXPECT_EQ(-EINVAL, libpuk_id_parse(texts[i], 0, &tag))
			TH_LOG("%s", texts[i]);
	}
	EXPECT_EQ(-EINVAL, libpuk_id_parse("176,42493", HF_PUK, &tag));
}

TEST(digits_that_fit_two_tags_match_both)
{
	struct puk_tag short_form = { .family = EM4102, .id = 0x0107123456 };
	struct puk_tag as_hex = { .family = EM4102, .id = 0x0001193046 };
	struct libpuk_id_candidate list[LIBPUK_ID_CANDIDATES_MAX];
	struct puk_tag tag;

	EXPECT_EQ(LIBPUK_ID_AMBIGUOUS, libpuk_id_parse("0001193046", 0, &tag));
	EXPECT_TRUE(libpuk_id_matches("0001193046", &short_form));
	EXPECT_TRUE(libpuk_id_matches("0001193046", &as_hex));
	ASSERT_EQ(3, libpuk_id_candidates("0001193046", PUK_FAMILY_BIT(EM4102),
					  list));
	EXPECT_EQ(as_hex.id, list[0].id);
	EXPECT_EQ(0xffffffff, list[1].mask);
	EXPECT_EQ(0x123456, list[2].id);
	EXPECT_EQ(0xffffff, list[2].mask);
	EXPECT_EQ(0, libpuk_id_candidates("cow 7", 0, list));
}

TEST(a_tiris_value_is_taken_only_in_a_form_with_one_meaning)
{
	static const struct {
		const char *text;
		uint64_t value;		/* 0 if it is refused */
	} rows[] = {
		{ "8000F9DCBE991A14", 0x8000f9dcbe991a14 },
		{ "0x80 00 f9 dc be 99 1a 14", 0x8000f9dcbe991a14 },
		{ "1234567890123456", 0x1234567890123456 },
		{ "999123456789012", 0x8000f9dcbe991a14 },
		{ "999 123456789012", 0x8000f9dcbe991a14 },
		{ "3E7.1CBE991A14", 0x8000f9dcbe991a14 },
		{ "0006 0000000018514348", 0x00600000011a81ac },
		{ "00060000000018514348", 0 },
		{ "40123456789012", 0 },
		{ "999274877906944", 0 },
		{ "12 31 23 45 67 89 01 2", 0 },
		{ "0x999123456789012", 0 },
		{ "8000F9DCBE991A1", 0 },
		{ "3E71CBE991A14", 0 },
		{ "8000F9DCBE991A14?", 0 },
		{ "", 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		uint64_t value;
		int err = libpuk_tiris_value_parse(rows[i].text, &value);

		EXPECT_EQ(rows[i].value, err ? 0 : value)
			TH_LOG("%s", rows[i].text);
	}
}

TEST(families_and_forms_are_found_by_name)
{
	for (int family = TAGIT; family <= EM4102; family++) {
		EXPECT_EQ(family,
			  libpuk_family_from_name(libpuk_family_name(family)));
		EXPECT_EQ(family,
			  libpuk_family_from_name(libpuk_family_title(family)));
	}
	EXPECT_EQ(-EINVAL, libpuk_family_from_name("mifare"));
	EXPECT_EQ(LIBPUK_ID_WIEGAND, libpuk_id_form_from_name("Wiegand"));
	EXPECT_EQ(-EINVAL, libpuk_id_form_from_name(""));
}

TEST(the_uid_names_the_chip)
{
	static const struct {
		uint32_t start;
		int ic;
		const char *name;
		unsigned int user_blocks;
	} rows[] = {
		{ 0xe0070000, -1, "Tag-it HF-I Plus", 64 },
		{ 0xe0071f00, -1, "Tag-it HF-I Plus", 64 },
		{ 0xe0078100, -1, "Tag-it HF-I Plus", 64 },
		{ 0xe007c100, -1, "Tag-it HF-I Standard", 8 },
		{ 0xe007c400, -1, "Tag-it HF-I Pro", 8 },
		{ 0xe0072000, -1, "unknown", 0 },
		{ 0xe0040100, -1, "ICODE SLI", 28 },
		{ 0xe0040150, -1, "ICODE SLIX", 28 },
		{ 0xe0040108, -1, "ICODE SLIX2", 79 },
		{ 0xe0040118, -1, "unknown", 0 },
		{ 0xe0040200, -1, "ICODE SLI-S/SLIX-S", 40 },
		{ 0xe0040350, -1, "ICODE SLIX-L", 8 },
		{ 0xe0022200, -1, "LRI2K", 64 },
		{ 0xe0025800, 0x5a, "M24LR04E", 128 },
		{ 0xe0022400, 0x24, "ST25DV04K", 128 },
		{ 0xe0162400, -1, "EM4233", 52 },
		{ 0xe005a100, -1, "my-d light", 13 },
		{ 0xe0080100, -1, "MB89R118", 250 },
		{ 0xe0040120, -1, "ICODE 3", 75 },
		{ 0xe0040300, -1, "ICODE SLI-L", 8 },
		{ 0xe0022300, -1, "ST25TV02K/ST25TV512", 0 },
		{ 0xe0022300, 0x23, "ST25TV02K/ST25TV512", 0 },
		{ 0xe0022600, 0x26, "ST25DV16K/ST25DV64K", 0 },
		{ 0xe0025e00, -1, "M24LR64E", 2048 },
		{ 0xe0160400, -1, "EM4034", 0 },
		{ 0xe0161000, -1, "EM4135", 36 },
		{ 0xe0162800, -1, "EM4233 SLIC", 32 },
		{ 0xe016a800, -1, "EM4233 SLIC", 32 },
		{ 0xe0167800, -1, "EM4425", 0 },
		{ 0xe0167c00, -1, "EM4233", 52 },
		{ 0xe0165c00, -1, "unknown", 0 },
		{ 0x00070000, -1, "unknown", 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct libpuk_chip *chip = libpuk_chip_find(ISO,
			(uint64_t)rows[i].start << 32 | 0x1234, rows[i].ic);
		unsigned int user_blocks = 0;

		for (unsigned int block = 0; block < chip->blocks; block++)
			user_blocks += !libpuk_chip_is_system_block(chip, block);
		EXPECT_STREQ(rows[i].name, chip->name ?: "unknown");
		EXPECT_EQ(rows[i].user_blocks, user_blocks);
	}
}

static const struct libpuk_chip *chip_at(uint64_t start)
{
	return libpuk_chip_find(ISO, start << 32, -1);
}

TEST(the_table_tells_how_a_chip_must_be_addressed)
{
	uint32_t large = LIBPUK_CHIP_OUT_OF_REACH | LIBPUK_CHIP_16_BIT_BLOCKS;

	EXPECT_EQ(13, libpuk_chip_first_block(chip_at(0xe0161000)));
	EXPECT_EQ(0, libpuk_chip_first_block(chip_at(0xe0025e00)));
	EXPECT_EQ(large, chip_at(0xe0025e00)->flags & large);
	EXPECT_EQ(LIBPUK_CHIP_OUT_OF_REACH, chip_at(0xe0022600)->flags & large);
	EXPECT_EQ(0, chip_at(0xe0022000)->flags & large);
	EXPECT_TRUE(chip_at(0xe0080100)->flags & LIBPUK_CHIP_ONE_SUBCARRIER);
}

TEST(every_registered_maker_is_named)
{
	for (uint64_t code = 0; code <= 0xff; code++) {
		const struct libpuk_chip *chip = chip_at(0xe000ff00 | code << 16);

		EXPECT_EQ((code >= 0x01 && code <= 0x6c) || code == 0x7e,
			  !!chip->maker);
		EXPECT_EQ(NULL, chip->name);
	}
	EXPECT_STREQ("Fudan Microelectronics", chip_at(0xe01d0000)->maker);
	EXPECT_STREQ("Silicon Craft Technology", chip_at(0xe0390000)->maker);
	EXPECT_STREQ("Giantec Semiconductor", chip_at(0xe05a0000)->maker);
}

TEST_HARNESS_MAIN
