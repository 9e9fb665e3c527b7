// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print the manual's table of ioctls: names from the ABI header on standard
 * input, and the rest from the driver's own table.
 */

#include <stdio.h>
#include <stdlib.h>

#include <puk/cmd.h>

static void print_cell(const struct puk_op *op, enum puk_model model)
{
	static struct puk_cmd cmd;

	puk_cmd_init(&cmd, &puk_models[model], op->ioctl);
	if (!(op->models & BIT(model)))
		printf(",");
	else if (cmd.codec->opcode)
		printf(",%02X", cmd.codec->opcode);
	else
		printf(",yes");
}

static void print_row(const char *name, const char *type,
		      const struct puk_op *op)
{
	printf("``%s``,:c:type:`%s`", name, type);
	for (int model = PUK_MODEL_HF; model <= PUK_MODEL_MEGA; model++)
		print_cell(op, model);
	print_cell(op, PUK_MODEL_UNKNOWN);
	printf(",%s,%s\n",
	       op->traits & PUK_OP_RAWIO ? "rawio" :
	       op->traits & PUK_OP_WRITE ? "write" : "",
	       op->traits & PUK_OP_ONCE ? "once" : "");
}

int main(void)
{
	char line[256], name[64], number[8], type[64];
	const struct puk_op *op;

	puts("ioctl,struct,hf,tiris,triband,mega,loader,needs,sent");
	while (fgets(line, sizeof(line), stdin)) {
		if (sscanf(line, "#define %63s PUK_IOC(%7[^,], %63[^)]", name,
			   number, type) != 3)
			continue;

		op = puk_op_find(strtoul(number, NULL, 0));
		if (!op) {
			fprintf(stderr, "the driver has no %s\n", name);
			return 1;
		}
		print_row(name, type, op);
	}
	return 0;
}
