// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random ids, dumps and messages against the checks of the fuzzers. */
#include <endian.h>

#include "checks.h"
#include "kselftest_harness.h"

#include "../lib/util.h"

static uint64_t seed = 15693;
static uint8_t bytes[8192];

static unsigned int below(size_t limit)
{
	return next_random(&seed) % limit;
}

static void randomise(size_t size)
{
	for (size_t i = 0; i < size; i++)
		bytes[i] = below(256);
}

static struct puk_tag random_tag(void)
{
	struct puk_tag tag = {
		.family = PUK_FAMILY_TAGIT + below(5),
		.id = next_random(&seed) >> (below(2) ? 0 : below(64)),
	};

	if (tag.family == PUK_FAMILY_TAGIT)
		tag.id &= UINT32_MAX;
	if (tag.family == PUK_FAMILY_EM4102)
		tag.id >>= 24;
	if (tag.family == PUK_FAMILY_ISO15693)
		tag.id = 0xe004ULL << 48 | tag.id >> 16;
	return tag;
}

static struct libpuk_dump *random_dump(unsigned int most_blocks)
{
	struct puk_tag tag = random_tag();
	bool tiris = tag.family == PUK_FAMILY_TIRIS;
	size_t size = tiris || tag.family == PUK_FAMILY_PICOTAG ? 8 :
								  1 + below(32);
	size_t blocks = below((tiris ? PUK_TIRIS_PAGES : most_blocks) + 1);
	uint64_t page = htole64(tag.id);
	struct libpuk_dump *dump;

	if (tag.family == PUK_FAMILY_EM4102)
		blocks = 0;
	randomise(blocks * size);
	if (tiris)
		memcpy(bytes, &page, sizeof(page));
	if (libpuk_dump_new(&tag, bytes, blocks * size, size, &dump))
		fail("%s", libpuk_error_message());
	/* The library refuses what this family cannot have. */
	for (unsigned int i = 0; i <= blocks; i++)
		libpuk_dump_set_block(dump, i, NULL, below(4));
	for (int i = 0; i <= LIBPUK_DUMP_TAGIT_MANUFACTURER; i++)
		libpuk_dump_set(dump, i, (int)below(below(2) ? 4 : 256) - 1);
	return dump;
}

static struct libpuk_ndef *random_message(size_t most)
{
	struct libpuk_ndef *message;

	MUST(libpuk_ndef_new(&message));
	randomise(most);
	for (unsigned int records = below(4); records; records--) {
		if (below(2))
			MUST(libpuk_ndef_add_mime(message, "a/b", bytes,
						  below(most)));
		else if (below(2))
			MUST(libpuk_ndef_add_uri(message, "tel:1"));
		else
			MUST(libpuk_ndef_add_text(message, "el", "γεια"));
	}
	return message;
}

TEST(every_form_of_an_id_finds_its_tag_and_never_names_another)
{
	for (int i = 0; i < 60000; i++) {
		struct puk_tag tag = random_tag(), parsed;
		enum libpuk_id_form form = below(LIBPUK_ID_DOTTED + 1);
		char text[LIBPUK_ID_SIZE];
		int result;

		if (!libpuk_id_format(tag.family, tag.id, form, text) ||
		    (form == LIBPUK_ID_REVERSED &&
		     tag.family != PUK_FAMILY_ISO15693))
			continue;
		result = libpuk_id_parse(text, PUK_FAMILY_BIT(tag.family),
					 &parsed);
		ASSERT_TRUE(libpuk_id_matches(text, &tag))
			TH_LOG("%s", text);
		ASSERT_TRUE(result == LIBPUK_ID_AMBIGUOUS ||
			    (!result && parsed.id == tag.id))
			TH_LOG("%s", text);
	}
}

TEST(any_dump_reads_back_from_every_format)
{
	for (int i = 0; i < 500; i++) {
		struct libpuk_dump *dump = random_dump(PUK_BLOCKS_MAX);

		check_formats(dump);
		libpuk_dump_free(dump);
	}
}

TEST(a_damaged_file_is_refused_or_is_a_sound_dump)
{
	int taken = 0, refused = 0;

	for (int i = 0; i < 6000; i++) {
		struct libpuk_dump *dump = random_dump(4);
		char *text;
		int size = libpuk_dump_encode(dump, 1 + below(LIBPUK_FORMAT_FLIPPER_RFID),
					      &text);

		libpuk_dump_free(dump);
		if (size < 0)
			continue;
		text[below(size)] = text[below(size)];
		if (!below(8))
			size = (int)below(size);
		if (check_file((uint8_t *)text, size))
			taken++;
		else
			refused++;
		free(text);
	}
	EXPECT_LT(100, taken);
	EXPECT_LT(100, refused);
}

TEST(a_damaged_message_is_refused_or_is_a_sound_one)
{
	int taken = 0;

	for (int i = 0; i < 10000; i++) {
		struct libpuk_ndef *message = random_message(8);
		size_t size = libpuk_ndef_encode(message, bytes, sizeof(bytes));

		libpuk_ndef_free(message);
		ASSERT_TRUE(check_message(bytes, size));
		bytes[below(size + 1)] ^= 1 << below(8);
		taken += check_message(bytes, size);
	}
	EXPECT_LT(1000, taken);
	EXPECT_GT(9000, taken);
}

/* Blank, or an old message at any offset, behind padding and another item */
static struct libpuk_dump *random_memory(void)
{
	struct libpuk_ndef *old = random_message(60);
	size_t size = 4 << below(4), blocks = 64 + below(193), at = 4;
	struct libpuk_dump *dump;

	memset(bytes, below(2) ? 0 : 0xff, sizeof(bytes));
	if (below(4)) {
		randomise(blocks * size);
		memcpy(bytes, (uint8_t[]){ 0xe1, 0x40, 0xff, 0 }, at);
		for (unsigned int padding = below(8); padding; padding--)
			bytes[at++] = 0;
		if (below(2)) {
			bytes[at++] = 0xfd;
			bytes[at] = below(8);
			at += 1 + bytes[at];
		}
		bytes[at] = below(4) ? 0x03 : 0xfe;
		bytes[at + 1] = libpuk_ndef_encode(old, bytes + at + 2, 254);
	}
	libpuk_ndef_free(old);
	MUST(libpuk_dump_new(NULL, bytes, blocks * size, size, &dump));
	return dump;
}

TEST(an_ndef_write_can_be_cut_off_anywhere)
{
	int written = 0;

	for (int i = 0; i < 2000; i++) {
		struct libpuk_dump *dump = random_memory();
		struct libpuk_ndef *message = random_message(400);
		int result = check_cut_offs(dump, message, !below(4));

		ASSERT_TRUE(result >= 0 || result == -ENOSPC);
		written += result > 0;
		libpuk_ndef_free(message);
		libpuk_dump_free(dump);
	}
	EXPECT_LT(1500, written);
}

TEST_HARNESS_MAIN
