// SPDX-License-Identifier: GPL-2.0-only
/* Wi-Fi, contact, app and poster records, and the vectors of other projects. */
#include <limits.h>

#include "checks.h"
#include "kselftest_harness.h"

#define WSC	"application/vnd.wfa.wsc"

static uint8_t bytes[4096];

/* "CONTENT|FIELD=VALUE|..." or the error; valid until the next call */
static const char *describe(const struct libpuk_ndef_record *r)
{
	struct libpuk_ndef_details *details;
	static char text[1024];
	char *end;

	if (libpuk_ndef_get_details(r, &details))
		return libpuk_error_message();
	end = stpcpy(text, details->content);
	for (size_t i = 0; i < details->count; i++)
		end += sprintf(end, "|%s=%s", details->fields[i].name,
			       details->fields[i].value.data);
	libpuk_ndef_details_free(details);
	return text;
}

static const char *describe_payload(unsigned int tnf, const char *type,
				    const void *payload, size_t size)
{
	struct libpuk_ndef *m;
	const char *text;

	if (libpuk_ndef_new(&m) || libpuk_ndef_add(m, tnf, type, payload, size))
		abort();
	text = describe(libpuk_ndef_get(m, 0));
	libpuk_ndef_free(m);
	return text;
}

static const char *payload_hex(const struct libpuk_ndef *m, size_t index)
{
	const struct libpuk_ndef_record *r = libpuk_ndef_get(m, index);

	return libpuk_hex_format(r->payload.data, r->payload.size,
				 (char *)bytes);
}

TEST(binary_payloads_decode_or_say_what_they_lack)
{
	static const struct {
		unsigned int tnf;
		const char *type, *hex, *want;
	} rows[] = {
		{ 2, WSC, "104A000110 100E0012 10450002 4869 10030002 0022 10270002 7077",
		  "wifi|ssid=Hi|security=wpa/wpa2|password=pw" },
		{ 2, "Application/VND.WFA.WSC", "10450001 41 10030002 0001 10270000",
		  "wifi|ssid=A|security=open" },
		{ 2, WSC, "10450001 41 10030001 20", "wifi|ssid=A|security=unknown" },
		{ 2, WSC, "100E0009 10450001 41",
		  "cannot decode the wifi record: it names no network" },
		{ 4, "android.com:pkg", "612E62", "app|package=a.b" },
		{ 4, "android.com:pkg", "",
		  "cannot decode the app record: it names no package" },
		{ 1, "Sp", "91010255 0531 11010454 02656E41 11010454 02646542 510301616374 01",
		  "poster|uri=tel:1|title=A|language=en|title=B|language=de|action=save" },
		{ 1, "Sp", "91010255 0531 510301616374 FF", "poster|uri=tel:1" },
		{ 1, "Sp", "", "cannot decode the poster record: it has no link" },
		{ 1, "Sp", "91010155 00 51010155 00",
		  "cannot decode the poster record: it has more than one link" },
		{ 1, "sp", "D1010155 00",
		  "the record is not a Wi-Fi network, a contact, an app or a poster" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		int size = libpuk_hex_parse(rows[i].hex, bytes, sizeof(bytes));

		ASSERT_LE(0, size);
		EXPECT_STREQ(rows[i].want,
			     describe_payload(rows[i].tnf, rows[i].type, bytes,
					      size));
	}
}

TEST(every_version_of_vcard_decodes)
{
	static const char *const rows[][3] = {
		{ "text/x-vCard",
		  "BEGIN:VCARD\nVERSION:2.1\nN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=\n=BCller;A;;Dr.;\nTEL;CELL:1\nNOTE;QUOTED-PRINTABLE:=E9\nEND:VCARD",
		  "contact|phone=1|note=é|name=Dr. A Müller" },
		{ "text/vcard",
		  "BEGIN:VCARD\r\nVERSION:3.0\r\nN:B;A\r\nFN:Front\r\n  Desk\r\nORG:X\\, Y;Sales\r\nitem1.URL:http\\://a.b/?c=\r\nADR;TYPE=work:;;1 Road;Town;;123;\r\nTEL:\r\nEND:VCARD\r\nFN:Other\r\nTEL:2\r\n",
		  "contact|name=Front Desk|organization=X, Y, Sales|url=http://a.b/?c=|address=1 Road, Town, 123" },
		{ "text/vcard;charset=utf-8",
		  "\xef\xbb\xbf" "begin:vcard\nfn:A\nfn:B\nemail;label=\"a:b\":a@b.c\nnote:1\\n2;3",
		  "contact|name=A|email=a@b.c|note=1\n2;3" },
		{ "text/vcard", "FN:A",
		  "cannot decode the contact record: it does not start with BEGIN:VCARD" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		EXPECT_STREQ(rows[i][2],
			     describe_payload(2, rows[i][0], rows[i][1],
					      strlen(rows[i][1])));
}

TEST(records_are_written_as_their_standards_have_them)
{
	static const char *const fields[] = {
		"phone", "+1,2", "address", "1 Road; Town", "note", "a\nEND:VCARD",
		NULL
	};
	struct libpuk_ndef *m;

	ASSERT_EQ(0, libpuk_ndef_new(&m));
	ASSERT_EQ(0, libpuk_ndef_add_wifi(m, "A", "12345678"));
	EXPECT_STREQ("100E002C" "1026000101" "1045000141" "100300020020"
		     "100F00020008" "102700083132333435363738"
		     "10200006FFFFFFFFFFFF", payload_hex(m, 0));
	EXPECT_STREQ(WSC, libpuk_ndef_get(m, 0)->type.data);
	ASSERT_EQ(0, libpuk_ndef_add_wifi(m, "Café", NULL));
	EXPECT_STREQ("wifi|ssid=Café|security=open",
		     describe(libpuk_ndef_get(m, 1)));
	ASSERT_EQ(0, libpuk_ndef_add_app(m, "org.example.app_2"));
	EXPECT_EQ(4, libpuk_ndef_get(m, 2)->tnf);
	EXPECT_STREQ("app|package=org.example.app_2",
		     describe(libpuk_ndef_get(m, 2)));
	ASSERT_EQ(0, libpuk_ndef_add_contact(m, "Desk, Front", fields));
	EXPECT_STREQ("BEGIN:VCARD\r\nVERSION:3.0\r\nN:;Desk\\, Front;;;\r\n"
		     "FN:Desk\\, Front\r\nTEL:+1,2\r\nADR:;;1 Road\\; Town;;;;\r\n"
		     "NOTE:a\\nEND:VCARD\r\nEND:VCARD\r\n",
		     libpuk_ndef_get(m, 3)->payload.data);
	EXPECT_STREQ("contact|name=Desk, Front|phone=+1,2|address=1 Road; Town|note=a\nEND:VCARD",
		     describe(libpuk_ndef_get(m, 3)));
	libpuk_ndef_free(m);
}

TEST(values_that_no_phone_could_use_are_refused)
{
	static const char *const packages[] = {
		"", "app", "a..b", "a.b.", "1a.b", "a.b c", "https://a.b",
	};
	static const char *const contacts[][3] = {
		{ "fax", "1" }, { "name", "B" }, { "phone", "" }, { "phone" },
		{ "note", "a\rb" }, { "note", "\xe9" },
	};
	char key[66] = "", ssid[34] = "";
	struct libpuk_ndef *m;

	ASSERT_EQ(0, libpuk_ndef_new(&m));
	for (size_t i = 0; i < ARRAY_SIZE(packages); i++)
		EXPECT_EQ(-EINVAL, libpuk_ndef_add_app(m, packages[i]));
	for (size_t i = 0; i < ARRAY_SIZE(contacts); i++)
		EXPECT_EQ(-EINVAL, libpuk_ndef_add_contact(m, "A", contacts[i]));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_contact(m, "", NULL));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_wifi(m, "", NULL));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_wifi(m, memset(ssid, 'a', 33), NULL));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_wifi(m, "A", "1234567"));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_wifi(m, "A", memset(key, 'x', 64)));
	EXPECT_EQ(-EINVAL, libpuk_ndef_add_wifi(m, "A", memset(key, 'a', 65)));
	EXPECT_EQ(NULL, libpuk_ndef_get(m, 0));
	EXPECT_EQ(0, libpuk_ndef_add_wifi(m, ssid + 1, key + 1));
	libpuk_ndef_free(m);
}

/*
 * Each row is a suite, a message, and how version 1.0 compared with that suite.
 * Where two suites disagree, Android decides, since phones read these tags.
 */
static bool should_decode(const char *suite, const char *result)
{
	if (!strncmp(suite, "cts-", strlen("cts-")))
		return !strcmp(suite, "cts-valid");
	return !strcmp(result, "same") || !strcmp(result, "puk accepts");
}

/* Their licences keep the vectors out of this tree. */
TEST(the_vectors_of_android_ndeflib_and_neard_are_read_or_refused)
{
	const char *samples = getenv("PUK_SAMPLES");
	char path[PATH_MAX], line[4096];
	int rows = 0, decoded = 0;
	FILE *file;

	snprintf(path, sizeof(path), "%s/ndef-messages.tsv",
		 samples ? samples : "../shared/samples");
	file = fopen(path, "re");
	if (!file)
		SKIP(return, "there is no %.200s", path);
	while (fgets(line, sizeof(line), file)) {
		const char *suite = strtok(line, "\t");
		const char *hex = strtok(NULL, "\t");
		const char *result = strtok(NULL, "\r\n");
		int size;

		if (!rows++)
			continue;
		ASSERT_NE(NULL, result);
		size = libpuk_hex_parse(hex, bytes, sizeof(bytes));
		ASSERT_LT(0, size);
		EXPECT_EQ(should_decode(suite, result), check_message(bytes, size))
			TH_LOG("%s %.60s", suite, hex);
		decoded += should_decode(suite, result);
	}
	fclose(file);
	TH_LOG("%d messages, of which %d decode", rows - 1, decoded);
	EXPECT_LT(300, rows);
}

TEST_HARNESS_MAIN
