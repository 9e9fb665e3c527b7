// SPDX-License-Identifier: GPL-2.0-only
/* Text files in each encoding that editors and spreadsheets save. */
#include <iconv.h>

#include "kselftest_harness.h"
#include "text/decode.h"

#define ROW(bytes, text)	{ bytes, sizeof(bytes) - 1, text }

TEST(every_encoding_becomes_utf8)
{
	static const struct {
		const char *bytes;
		size_t size;
		const char *text;
	} rows[] = {
		ROW("", ""),
		ROW("é€\r\n", "é€\r\n"),
		ROW("\xef\xbb\xbfé", "é"),
		ROW("\xef\xbb\xbfx\xe9", "x\ufffd"),
		ROW("\xe9\x80", "é€"),
		/* The first two bytes alone would be valid UTF-8. */
		ROW("\xdf\x93 \x84", "ß“ „"),
		ROW("\xff\xfe\xe9\0\x3d\xd8\0\xde", "é😀"),
		ROW("\xfe\xff\0\xe9\xd8\x3d\xde\0", "é😀"),
		ROW("\xfe\xff\xd8\x3d\0x\xdc\0", "\ufffdx\ufffd"),
		ROW("i\0\xe9\0", "ié"),
		ROW("\0i\0\xe9", "ié"),
		ROW("\xff\xfei\0\n", "i"),
		ROW("\xff\xfe\0\0\0\xf6\1\0", "😀"),
		ROW("\0\0\xfe\xff\0\1\xf6\0\0\x11\0\0", "😀\ufffd"),
		ROW("id\r\n\x1a", "id\r\n"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		char *text;

		ASSERT_EQ((int)strlen(rows[i].text),
			  text_decode(rows[i].bytes, rows[i].size, &text))
			TH_LOG("row %zu", i);
		EXPECT_STREQ(rows[i].text, text);
		free(text);
	}
}

TEST(windows_1252_agrees_with_the_c_library)
{
	iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
	int compared = 0;

	if ((intptr_t)converter == -1)
		SKIP(return, "iconv has no Windows-1252 module here");
	for (int c = 0x80; c <= 0xff; c++) {
		char byte = (char)c, want[8] = "", *in = &byte, *out = want;
		size_t in_left = 1, out_left = sizeof(want);
		char *text;

		/* Five bytes are not assigned. */
		if (iconv(converter, &in, &in_left, &out, &out_left))
			continue;
		ASSERT_LT(0, text_decode(&byte, 1, &text));
		EXPECT_STREQ(want, text);
		free(text);
		compared++;
	}
	EXPECT_EQ(128 - 5, compared);
	iconv_close(converter);
}

TEST_HARNESS_MAIN
