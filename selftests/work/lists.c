// SPDX-License-Identifier: GPL-2.0-only
/* Lists as spreadsheets save them, and the file of a stocktake. No reader. */
#include <libpuk.h>

#include "kselftest_harness.h"

#include "../lib/util.h"
#include "files.h"

#define A "E007000012345678"
#define B "E00700001234567B"

static const struct puk_tag tag_a = { .id = 0xe007000012345678,
				      .family = PUK_FAMILY_ISO15693 };
static const struct puk_tag tag_c = { .id = 0xe00700001234567c,
				      .family = PUK_FAMILY_ISO15693 };
static const struct puk_tag card = { .id = 0x0107123456,
				     .family = PUK_FAMILY_EM4102 };
static const struct puk_tag sheep = { .id = 0x8000f9dcbe991a14,
				      .family = PUK_FAMILY_TIRIS };

static char result[4096];

FIXTURE(csv) {};

FIXTURE_SETUP(csv)
{
	enter_scratch();
}

FIXTURE_TEARDOWN(csv)
{
	leave_scratch();
}

#define APPEND(...)                                                        \
	snprintf(result + strlen(result), sizeof(result) - strlen(result), \
		 __VA_ARGS__)

/* Each row's cells but the family and the time, or the error */
static const char *take_stock(const char *list, const char *output,
			      enum libpuk_id_form form,
			      const struct puk_tag *tag)
{
	char buffer[LIBPUK_ID_SIZE];
	struct libpuk_stock *stock;
	const char *name;
	size_t row;

	if (libpuk_stock_new(list, output, form, 0, &stock))
		return libpuk_error_message();
	if (tag)
		MUST(libpuk_stock_add(stock, NULL, tag, &row));
	MUST(libpuk_stock_finish(stock));
	result[0] = '\0';
	for (row = 0; row < libpuk_stock_rows(stock); row++) {
		for (size_t i = 0; (name = libpuk_stock_column(stock, i));
		     i++) {
			const char *cell =
				libpuk_stock_cell(stock, row, i, buffer);

			if (*cell && strcmp(name, "family") != 0 &&
			    strcmp(name, "time") != 0)
				APPEND("%s%s", i ? " " : "", cell);
		}
		APPEND("|");
	}
	libpuk_stock_free(stock);
	return result;
}

static const char *compare(const char *list, const struct puk_tag *tag)
{
	put_file("list", list);
	return take_stock("list", NULL, LIBPUK_ID_HEX, tag);
}

#define EXPECT_HAS(text, part) do {					\
	const char *text_ = (text);					\
									\
	EXPECT_NE(NULL, strstr(text_, part))				\
		TH_LOG("%s", text_);					\
} while (0)

TEST_F(csv, every_dialect_gives_the_same_result)
{
	static const char *const lists[] = {
		"id,name\n" A ",Zoë\n" B ",\"b, \"\"c\"\"\"\n",
		"\xef\xbb\xbfName;UID\r\nZoë;" A "\r\n\"b, \"\"c\"\"\";" B,
		"ID\tname\r" A "\tZo\xeb\r" B "\tb, \"c\"\r",
		"Stock, 5\" shelf;;\n;;\nTag ID;name;\n\n" A ";Zoë;\n;;\n" B ";b, \"c\";\n\n",
		"Nummer;Tier\n78:56:34:12:00:00:07:e0;Zoë\n0x" B ";b, \"c\"\n",
		"sep=;\n" A "\xc2\xa0; Zoë\n" B ";b, \"c\"\n",
	};
	static const char wide[] = "id\tname\n" A "\tZo\xeb\n" B "\tb, \"c\"\n";
	const char *expected = A " found Zoë|" B " missing b, \"c\"|";
	uint8_t utf16[2 * sizeof(wide)] = { 0xff, 0xfe };

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		EXPECT_STREQ(expected, compare(lists[i], &tag_a));
	for (size_t i = 0; wide[i]; i++)
		utf16[2 + 2 * i] = wide[i];
	put_data("list", utf16, sizeof(utf16));
	EXPECT_STREQ(expected, take_stock("list", NULL, LIBPUK_ID_HEX, &tag_a));
}

TEST_F(csv, ids_can_have_any_form)
{
	EXPECT_STREQ("0107123456 found|", compare("018,13398\n", &card));
	EXPECT_STREQ("0107123456 found|", compare("card\n0001193046\n", &card));
	EXPECT_STREQ("8000F9DCBE991A14 found 7|982000123456789 missing 8|",
		     compare("id,EID\n7,999 123456789012\n8,982000123456789\n",
			     &sheep));
	EXPECT_STREQ("E00700001234567C unexpected|" A " missing|",
		     compare(A, &tag_c));
	EXPECT_STREQ("8000F9DCBE991A14 found|",
		     compare("eid\n999123456789012.0\n", &sheep));
	EXPECT_STREQ("0107123456 found|", compare("1193046,00\n", &card));
}

TEST_F(csv, a_bad_list_is_refused_with_its_row_and_cause)
{
	EXPECT_HAS(compare("Herd\r\n\r\neid\r\n9.82E+14\r\n", NULL),
		   "row 4: a spreadsheet has rounded the id to 9.82E+14");
	EXPECT_HAS(compare("9,82E+14\n", NULL),
		   "row 1: a spreadsheet has rounded");
	EXPECT_HAS(compare("id\n9.8200E14\n", NULL),
		   "row 2: a spreadsheet has rounded");
	EXPECT_HAS(compare("item\n3.00E+13\n", NULL), "rounded the item id");
	EXPECT_HAS(compare("E0070000I2345678\n" A, NULL),
		   "row 1: 'E0070000I2345678' is not");
	EXPECT_HAS(compare("id,name\n,Zoe\n", NULL), "row 2: it has no id");
	EXPECT_HAS(compare("id,name\n" A ",a,b\n", NULL),
		   "row 2: it has 3 cells");
	EXPECT_HAS(compare("id,name\n" A ",\"a\" b\n" B ",\"c\"\n", NULL),
		   "row 2: a cell starts with a quote");
	EXPECT_HAS(compare("id\n", NULL), "no rows");
	EXPECT_HAS(compare("", NULL), "no tag ids");
	put_data("list", "PK\3\4\24\0\6\0", 8);
	EXPECT_HAS(take_stock("list", NULL, LIBPUK_ID_HEX, NULL),
		   "save it as CSV");
	MUST(truncate("list", (64 << 20) + 1));
	EXPECT_HAS(take_stock("list", NULL, LIBPUK_ID_HEX, NULL),
		   "larger than 64 MiB");
}

TEST_F(csv, cells_cannot_become_formulas_or_numbers)
{
	put_file("list", "id,=name\n" A ",=1+1\n" B
			 ",\"x;@y\n\033\"\n982000123456789,-5\n");
	take_stock("list", "out", LIBPUK_ID_HEX, &card);
	EXPECT_HAS(get_file("out"),
		   "time,'=name\n0x0107123456,em4102,unexpected,");
	EXPECT_HAS(get_file("out"), ",'=1+1\n");
	EXPECT_HAS(get_file("out"),
		   ",\"x;@y\\x0A\\x1B\"\n'982000123456789,,missing,,,-5\n");
}

TEST_F(csv, a_stocktake_continues_its_file)
{
	put_file("list", "id,name\n" A ",a\n" B ",b\n");
	take_stock("list", "out", LIBPUK_ID_DECIMAL, &card);
	EXPECT_STREQ("0107123456 unexpected 0107123456|" A " found " A " a|" B
		     " missing " B " b|",
		     take_stock("list", "out", LIBPUK_ID_HEX, &tag_a));
	EXPECT_HAS(take_stock(NULL, "out", LIBPUK_ID_HEX, NULL), "would drop");
	EXPECT_HAS(take_stock(NULL, "list", LIBPUK_ID_HEX, NULL),
		   "not written by this job");
	EXPECT_HAS(take_stock("list", "list", LIBPUK_ID_HEX, NULL),
		   "is the list");
	EXPECT_STREQ("id,name\n" A ",a\n" B ",b\n", get_file("list"));
}

TEST_F(csv, a_run_that_never_starts_leaves_the_file_as_it_was)
{
	struct libpuk_stock *stock;
	size_t row;

	put_file("list", "id,name\n" A ",a\n" B ",b\n");
	take_stock("list", "out", LIBPUK_ID_HEX, &tag_a);
	ASSERT_EQ(0, libpuk_stock_new("list", "out", LIBPUK_ID_HEX, 0, &stock));
	EXPECT_HAS(get_file("out"), B ",iso15693,missing");
	EXPECT_EQ(1, libpuk_stock_add(stock, NULL, &tag_c, &row));
	EXPECT_EQ(NULL, strstr(get_file("out"), "missing"));
	EXPECT_HAS(get_file("out"), "E00700001234567C,iso15693,unexpected");
	libpuk_stock_free(stock);

	/* A file without rows does not tie the next run to its list. */
	ASSERT_EQ(0, libpuk_stock_new("list", "new", LIBPUK_ID_HEX, 0, &stock));
	libpuk_stock_free(stock);
	EXPECT_STREQ(A "|", take_stock(NULL, "new", LIBPUK_ID_HEX, &tag_a));
}

TEST_F(csv, a_file_cut_at_any_byte_keeps_its_whole_rows)
{
	static const char whole[] = "id,family,content,item,text,reader,time\n"
		A ",iso15693,ndef,,Zoë,,2026-03-01 10:00:00\n"
		B ",iso15693,ndef,,\"é, b\",,2026-03-01 10:00:01\n";
	size_t length = strlen(whole);

	for (size_t cut = strstr(whole, B) - whole - 1; cut <= length; cut++) {
		put_data("out", whole, cut);
		/* As after a power cut */
		if (cut % 2)
			MUST(truncate("out", 4096));
		take_stock(NULL, "out", LIBPUK_ID_HEX, &tag_c);
		EXPECT_STREQ(cut < length - 1 ?
				     A " ndef Zoë|E00700001234567C unread|" :
				     A " ndef Zoë|" B
				       " ndef é, b|E00700001234567C unread|",
			     take_stock(NULL, "out", LIBPUK_ID_HEX, NULL));
	}
}

TEST_F(csv, a_tag_is_in_the_file_at_once_and_only_once)
{
	struct libpuk_stock *stock;
	size_t row;

	ASSERT_EQ(0, libpuk_stock_new(NULL, "out", LIBPUK_ID_HEX, 0, &stock));
	EXPECT_EQ(1, libpuk_stock_add(stock, NULL, &tag_a, &row));
	EXPECT_EQ(0, libpuk_stock_add(stock, NULL, &tag_a, &row));
	EXPECT_EQ(strlen("id,family,reader,time\n" A
			 ",iso15693,,2026-03-01 10:00:00\n"),
		  strlen(get_file("out")));
	EXPECT_HAS(take_stock(NULL, "out", LIBPUK_ID_HEX, NULL),
		   "another program");
	libpuk_stock_free(stock);
}

/* The values of the first rows of a list for programming, or the error */
static const char *rows_of(const char *list, const char *column,
			   const char *log)
{
	struct libpuk_program_options options = { .column = column };
	struct libpuk_program *program;

	put_file("list", list);
	if (libpuk_program_new("list", log, &options, &program))
		return libpuk_error_message();
	result[0] = '\0';
	for (uint32_t row = 1; row < 10; row++)
		for (size_t i = 0; libpuk_program_column(i); i++)
			if (*libpuk_program_cell(program, row, i))
				APPEND("%u:%s=%s ", row,
				       libpuk_program_column(i),
				       libpuk_program_cell(program, row, i));
	libpuk_program_free(program);
	return result;
}

TEST_F(csv, a_list_for_programming_needs_no_fixed_shape)
{
	EXPECT_STREQ("3:uri=a:b 3:text=c, d 3:afi=7 ",
		     rows_of("Labels\nNote;AFI;URL;Text\nx;7;a:b;c, d\n", NULL,
			     NULL));
	EXPECT_STREQ("1:uri=geo:1,2 3:uri=a:b;c ",
		     rows_of("geo:1,2\n\na:b;c\n", NULL, NULL));
	EXPECT_STREQ("1:uri=a:b 2:uri=a:c ", rows_of("a:b,\na:c,\n", NULL, NULL));
	EXPECT_STREQ("1:uri=a:b; 2:uri=a:c ", rows_of("a:b;\na:c\n", NULL, NULL));
	EXPECT_STREQ("1:item=1.234 2:item=3 012 345 3:item=12.5 ",
		     rows_of("'1.234\n3 012 345\n12.5\n", "item", NULL));
	EXPECT_STREQ("1:item=007 ", rows_of("'007\n", "item", NULL));
	EXPECT_STREQ("3:item=A1 3:part=1.0 ",
		     rows_of("```csv\nitem,part\nA1,1.0\n```\n", NULL, NULL));
	EXPECT_STREQ("2:text=a, b ", rows_of("text\na, b\n", NULL, NULL));
}

TEST_F(csv, every_row_is_checked_before_programming)
{
	EXPECT_HAS(rows_of("uri\na:b\nexample.org\n", NULL, NULL),
		   "row 3: 'example.org' is not a link");
	EXPECT_HAS(rows_of("example.org\na:b\n", NULL, NULL),
		   "row 1: 'example.org' is not a link");
	EXPECT_HAS(rows_of("item\nA1\nTotal\n", NULL, NULL), "not an item id");
	EXPECT_HAS(rows_of("one\ntwo\n", NULL, NULL), "no header");
	EXPECT_HAS(rows_of("item,text\n1,a\n", NULL, NULL), "not both");
	EXPECT_HAS(rows_of("item,owner\n1,Library\n", NULL, NULL),
		   "row 2: the owner 'Library' is not");
	EXPECT_HAS(rows_of("item\n3.1E+13\n", NULL, NULL), "rounded");
	EXPECT_HAS(rows_of("item\n30012345.0\n", NULL, NULL), "as a number");
	EXPECT_HAS(rows_of("item\n\"30,012,345\"\n", NULL, NULL), "as a number");
	EXPECT_HAS(rows_of("item\n30.012.345,00\n", NULL, NULL), "as a number");
	EXPECT_HAS(rows_of("item\n30\u00a0012\n", NULL, NULL), "as a number");
	EXPECT_HAS(rows_of("text,afi\na,194\n", NULL, NULL), "not one byte");
	EXPECT_HAS(rows_of("text,note\n,a\n", NULL, NULL), "nothing to write");
	EXPECT_HAS(rows_of("uri,link\na:b,a:c\n", NULL, NULL), "two columns");
}

TEST_F(csv, the_log_of_another_list_is_refused)
{
	/* The checksum is FNV-1a of the row's seven values, each with a NUL. */
	put_file("log", "row,id,status,check,time\n2," A ",done,c078EF28A,x\n");
	EXPECT_STREQ("2:text=a 3:text=b ",
		     rows_of("text\na\nb\n", NULL, "log"));
	EXPECT_HAS(rows_of("text\nb\na\n", NULL, "log"),
		   "row 2 of list is not what was logged");
	put_file("log", "row,id,status,check,time\n2," A
			",done,c078EF28A,x\n2," B ",done,c078EF28A,x\n");
	EXPECT_HAS(rows_of("text\na\n", NULL, "log"), "another tag");
}

TEST_HARNESS_MAIN
