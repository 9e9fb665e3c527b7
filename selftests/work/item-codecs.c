// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models of library tags. The memories here were laid out from the formats'
 * descriptions, with CRCs from Python's binascii.crc_hqx().
 */
#include <libpuk.h>

#include "kselftest_harness.h"

#include "../lib/util.h"

#define TAG_SIZE	112
#define PART_2_OF_3 \
	"11030242303034320000000000000000000000934F464948656C6B61000000000000"

static uint64_t seed = 28560;
static uint8_t memory[TAG_SIZE];

static unsigned int below(size_t limit)
{
	return next_random(&seed) % limit;
}

/* "MODEL name=value ...", or "none" */
static const char *describe(size_t size)
{
	static char text[1024];
	struct libpuk_item *item;
	const char *name;
	int at;

	if (libpuk_item_decode(memory, size, &item))
		return "none";
	at = sprintf(text, "%s",
		     libpuk_item_model_name(libpuk_item_get_model(item)));
	for (size_t i = 0; (name = libpuk_item_field_name(i, NULL)); i++)
		if (libpuk_item_get(item, name))
			at += sprintf(text + at, " %s=%s", name,
				      libpuk_item_get(item, name));
	if (libpuk_item_caveats(item))
		sprintf(text + at, " caveats=%u", libpuk_item_caveats(item));
	libpuk_item_free(item);
	return text;
}

static const char *decode(const char *hex)
{
	return describe(MUST(libpuk_hex_parse(hex, memory, sizeof(memory))));
}

/* The bytes in hex, or the error message */
static const char *encode(enum libpuk_item_model model, const char *id,
			  const char *owner, int part, int parts,
			  size_t capacity)
{
	static char hex[2 * TAG_SIZE + 1];
	struct libpuk_item *item;
	int size;

	memset(memory, 0, sizeof(memory));
	if (libpuk_item_new(model, id, owner, part, parts, &item))
		return libpuk_error_message();
	size = libpuk_item_encode(item, memory, capacity);
	libpuk_item_free(item);
	return size < 0 ? libpuk_error_message() :
			  libpuk_hex_format(memory, size, hex);
}

TEST(iso28560_3_is_read)
{
	EXPECT_STREQ(
		"28560-3 item=B0042 owner=FI-Helka part=2 parts=3 usage=circulation",
		decode(PART_2_OF_3));
	EXPECT_STREQ(
		"28560-3 item=P77 owner=O-FITHE part=1 parts=1 usage=patron-card",
		decode("8101015037370000000000000000000000000087774F20464954484500000000"));
	EXPECT_STREQ(
		"28560-3 item=LONG-ITEM-ID-0123456789 owner=OCLC-AB part=1 parts=1 usage=circulation title=Ærø media_format=1",
		decode("1101010100000000000000000000000000000056C3000001000000000000000000000124010037014C4F4E472D4954454D2D49442D30313233343536373839004F434C432D414209040041C38672C3B8"));
}

TEST(a_damaged_extension_block_is_reported)
{
	EXPECT_STREQ(
		"28560-3 item=B0042 owner=FI-Helka part=2 parts=3 usage=circulation caveats=2",
		decode(PART_2_OF_3 "060400004142"));
}

TEST(iso28560_2_takes_the_pad_count_and_the_oid_byte_in_either_order)
{
	EXPECT_STREQ("28560-2 item=123456 title=Hi",
		     decode("110301E240 EF0102024869 80"));
	EXPECT_STREQ("28560-2 item=123456 title=Hi",
		     decode("110301E240 EF0201024869 80"));
}

TEST(the_3m_model_is_read)
{
	EXPECT_STREQ(
		"3m item=A123 part=1 parts=2 branch=18 local_a=-2 item_type=5 library_number=837",
		decode("04120005 41313233000000000000000000000000 01200345 FFFFFFFE"));
}

TEST(both_iso_models_are_written)
{
	EXPECT_STREQ(PART_2_OF_3 "00", encode(LIBPUK_ITEM_ISO28560_3, "B0042",
					      "FI-Helka", 2, 3, TAG_SIZE));
	/* 00100 01011 00000 11111 0111: D, K, hyphen, shift, 7 */
	EXPECT_STREQ("110301E240"
		     "0201C0"
		     "030322C1F7"
		     "140120"
		     "00",
		     encode(LIBPUK_ITEM_ISO28560_2, "123456", "DK-7", 2, 3,
			    TAG_SIZE));
}

#define EXPECT_REFUSAL(part, ...) \
	EXPECT_NE(NULL, strstr(encode(__VA_ARGS__), part))

TEST(values_that_do_not_fit_are_refused_with_the_cause)
{
	enum libpuk_item_model model = LIBPUK_ITEM_ISO28560_3;

	EXPECT_REFUSAL("17 bytes", model, "12345678901234567", NULL, 1, 1, 64);
	EXPECT_REFUSAL("empty", model, "", NULL, 1, 1, 64);
	EXPECT_REFUSAL("control", model, "a\033b", NULL, 1, 1, 64);
	EXPECT_REFUSAL("not an ISIL", model, "1", "718500", 1, 1, 64);
	EXPECT_REFUSAL("ISO 28560-2 can", model, "1", "OCLC-AB", 1, 1, 64);
	EXPECT_REFUSAL("no part 3 of 2", model, "1", NULL, 3, 2, 64);
	EXPECT_REFUSAL("34 bytes", model, "1", "DE-1234567890", 1, 1, 32);
	EXPECT_REFUSAL("can be written", LIBPUK_ITEM_3M, "1", NULL, 1, 1, 64);
}

static void random_text(char *text, size_t length, const char *characters)
{
	for (size_t i = 0; i < length; i++)
		text[i] = characters[below(strlen(characters))];
	text[length] = '\0';
}

static const char *const alphabets[] = {
	"0123456789", "ABZ_", "AZ@019-/", "az~AZ09-", "0a:/-Z",
};

/* Lays out a random item in memory[], and describes it in @expected. */
static void random_item(enum libpuk_item_model model, char *expected)
{
	bool fixed = model == LIBPUK_ITEM_ISO28560_3;
	int parts = 1 + below(below(2) ? 3 : 255), part = 1 + below(parts);
	char id[32], owner[20] = "DE-";

	random_text(id, 1 + below(fixed ? 16 : 28),
		    alphabets[below(ARRAY_SIZE(alphabets))]);
	if (strlen(id) < 14 && !below(8))
		snprintf(id + strlen(id), sizeof("é"), "é");
	random_text(owner + 3, 1 + below(11), alphabets[below(2) ? 0 : 4]);
	encode(model, id, owner, part, parts, TAG_SIZE);
	sprintf(expected, "%s item=%s owner=%s part=%d parts=%d%s",
		libpuk_item_model_name(model), id, owner, part, parts,
		fixed ? " usage=circulation" : "");
}

TEST(what_is_written_reads_back)
{
	char expected[256];

	for (int i = 0; i < 20000; i++) {
		random_item(i % 2, expected);
		ASSERT_STREQ(expected, describe(TAG_SIZE));
	}
}

static void random_bytes(void)
{
	for (size_t i = 0; i < TAG_SIZE; i++)
		memory[i] = next_random(&seed);
}

static void plain_text(void)
{
	for (size_t i = 0, length = 1 + below(TAG_SIZE); i < length; i++)
		memory[i] = ' ' + below('~' - ' ' + 1);
}

static void ndef_message(void)
{
	struct libpuk_ndef *message;
	char text[80];

	random_text(text, 1 + below(70),
		    alphabets[below(ARRAY_SIZE(alphabets))]);
	MUST(libpuk_ndef_new(&message));
	MUST(below(2) ? libpuk_ndef_add_uri(message, text) :
			libpuk_ndef_add_text(message, "en", text));
	MUST(libpuk_hex_parse("E140000103", memory, TAG_SIZE));
	memory[2] = below(256);
	memory[5] = libpuk_ndef_encode(message, memory + 6, TAG_SIZE - 7);
	memory[6 + memory[5]] = 0xfe;
	libpuk_ndef_free(message);
}

static void damaged_iso28560_3(void)
{
	char expected[256];

	random_item(LIBPUK_ITEM_ISO28560_3, expected);
	memory[below(32)] ^= 1 + below(255);
}

static void few_bytes_then_zeros(void)
{
	for (size_t i = 0, length = 1 + below(16); i < length; i++)
		memory[i] = next_random(&seed);
}

/* Out of $PUK_TRIALS memories, or 50,000 */
static double per_million_mistaken(const char *name, void (*fill)(void))
{
	const char *wanted = getenv("PUK_TRIALS");
	long trials = wanted ? strtol(wanted, NULL, 10) : 50000, mistaken = 0;

	for (long i = 0; i < trials; i++) {
		memset(memory, 0, sizeof(memory));
		fill();
		mistaken += strcmp(describe(TAG_SIZE), "none") != 0;
	}
	printf("# %s: %ld of %ld taken for a library tag\n", name, mistaken,
	       trials);
	return 1e6 * (double)mistaken / (double)trials;
}

#define MISTAKEN(fill) per_million_mistaken(#fill, fill)

FIXTURE(unrelated) {};
FIXTURE_SETUP(unrelated) {}
FIXTURE_TEARDOWN(unrelated) {}

TEST_F_TIMEOUT(unrelated, data_is_not_taken_for_a_library_tag, 600)
{
	EXPECT_TRUE(MISTAKEN(random_bytes) == 0);
	EXPECT_TRUE(MISTAKEN(plain_text) == 0);
	EXPECT_TRUE(MISTAKEN(ndef_message) == 0);
	EXPECT_TRUE(MISTAKEN(damaged_iso28560_3) == 0);
	/* A few of these are well-formed ISO 28560-2 tags with only an id. */
	EXPECT_TRUE(MISTAKEN(few_bytes_then_zeros) < 200);
}

TEST_HARNESS_MAIN
