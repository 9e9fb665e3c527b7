// SPDX-License-Identifier: GPL-2.0-only
/*
 * stock-feed FORM LIST OUTPUT < IDS
 *
 * A stocktake without a reader, of the tags on standard input, each given as a
 * family and an id in hex. Prints the result without the times.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <libpuk.h>

static int must_work(int result)
{
	if (result < 0) {
		fprintf(stderr, "%s\n", libpuk_error_message());
		exit(1);
	}
	return result;
}

int main(int argc, char **argv)
{
	char family[16], id[LIBPUK_ID_SIZE];
	struct libpuk_stock *stock;
	const char *name;
	size_t row;

	if (argc != 4)
		return 2;
	must_work(libpuk_stock_new(argv[2], argv[3],
				   must_work(libpuk_id_form_from_name(argv[1])),
				   0, &stock));
	while (scanf("%15s %31s", family, id) == 2) {
		struct puk_tag tag = {
			.family = must_work(libpuk_family_from_name(family)),
			.id = strtoull(id, NULL, 16),
		};

		must_work(libpuk_stock_add(stock, NULL, &tag, &row));
	}
	must_work(libpuk_stock_finish(stock));
	for (row = 0; row < libpuk_stock_rows(stock); row++) {
		for (size_t i = 0; (name = libpuk_stock_column(stock, i)); i++)
			if (strcmp(name, "time") != 0)
				printf("%s|",
				       libpuk_stock_cell(stock, row, i, id));
		putchar('\n');
	}
	libpuk_stock_free(stock);
	return 0;
}
