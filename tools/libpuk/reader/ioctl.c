// SPDX-License-Identifier: LGPL-2.1-or-later
/* One ioctl, and the message for its failure */
#include <string.h>
#include <sys/ioctl.h>

#include "core/internal.h"

struct meaning {
	int code;
	const char *text;
};

static const struct meaning reader_errors[] = {
	{ PUK_READER_ERR_DESTINATION, "it has no such destination" },
	{ PUK_READER_ERR_COMMAND, "it has no such command" },
	{ PUK_READER_ERR_OPTIONS, "bad options" },
	{ PUK_READER_ERR_LENGTH, "the request was too long or cut short" },
	{ PUK_READER_ERR_CHECKSUM, "the request arrived damaged" },
	{ PUK_READER_ERR_PARAMETERS, "bad parameters" },
	{ PUK_READER_ERR_SERIAL, "its serial number can be written only once" },
	{}
};

/* Where Tag-it and ISO 15693 share a code, they share its meaning. */
static const struct meaning tag_errors[] = {
	{ PUK_ISO15693_ERR_UNSUPPORTED, "it does not support the command" },
	{ PUK_ISO15693_ERR_NOT_RECOGNISED, "it does not know the command" },
	{ PUK_ISO15693_ERR_OPTION, "it needs the other option flag" },
	{ PUK_ISO15693_ERR_UNSPECIFIED, "the block may be missing or locked" },
	{ PUK_ISO15693_ERR_NO_BLOCK, "it has no such block" },
	{ PUK_ISO15693_ERR_ALREADY_LOCKED, "that is already locked" },
	{ PUK_ISO15693_ERR_LOCKED, "that is locked" },
	{ PUK_ISO15693_ERR_NOT_PROGRAMMED, "programming failed" },
	{ PUK_ISO15693_ERR_NOT_LOCKED, "locking failed" },
	{ PUK_TAGIT_ERR_NOT_PROGRAMMED, "programming failed" },
	{ PUK_TAGIT_ERR_NOT_LOCKED, "locking failed" },
	{}
};

static const struct meaning errnos[] = {
	{ ENOMEDIUM, "no tag answered; hold one to the reader and try again" },
	{ ETIMEDOUT,
	  "the reader did not answer; check that it is on and in range" },
	{ EBADMSG,
	  "the reader's answer was damaged; check the link and try again" },
	{ ENODEV, "the reader has gone; check its power and link" },
	{ EIO, "the change was not verified; read it to see what is there now" },
	{ EBADF, "the reader is open read-only, and this would change something" },
	{ EPERM, "this command needs CAP_SYS_RAWIO; run it as root" },
	{ ENOLCK, "changing the selected tag needs a claim" },
	{ ECANCELED, "the claim expired after 30 idle seconds; start again" },
	{ EAGAIN, "another program has claimed the reader; try again later" },
	{ EINTR, "interrupted while waiting for the reader" },
	{ EOVERFLOW, "too many tags are in the field; take some away" },
	{ EINVAL,
	  "an argument is out of range, or does not suit this command or reader" },
	{ ENOTTY, "the driver lacks this command; update the puk module" },
	{}
};

static const char *look_up(const struct meaning *table, int code,
			   const char *otherwise)
{
	for (; table->text; table++)
		if (table->code == code)
			return table->text;
	return otherwise;
}

int libpuk_command_check(const struct libpuk_reader *reader,
			 unsigned long request)
{
	int err;

	if (reader_has(reader, request))
		return 0;
	err = check_families(reader, 0);
	if (err)
		return err;
	return fail(EOPNOTSUPP, "this reader (%s) does not have that command%s",
		    libpuk_model_name(reader->info.model),
		    request == PUK_READER_WRITE_FLASH ? " outside a loader" : "");
}

enum libpuk_proof libpuk_command_proof(const struct libpuk_reader *reader,
				       unsigned long request)
{
	bool mega = reader->info.protocol != PUK_PROTOCOL_TSL;

	switch (request) {
	/* A TIRIS tag answers with the page as it is after the change. */
	case PUK_TIRIS_WRITE:
	case PUK_TIRIS_WRITE_PAGE:
	case PUK_TIRIS_LOCK_PAGE:
	case PUK_PICOTAG_WRITE_BLOCK:
	case PUK_MEGA_WRITE_LOCKED_BLOCK:
		return LIBPUK_PROOF_READ_BACK;
	case PUK_ISO15693_WRITE_BLOCK:
		return mega ? LIBPUK_PROOF_READ_BACK : LIBPUK_PROOF_ACKNOWLEDGED;
	default:
		/* The Pico Mega may echo a request that no tag took. */
		return mega ? LIBPUK_PROOF_NONE : LIBPUK_PROOF_ACKNOWLEDGED;
	}
}

static int fail_unsupported(const struct libpuk_reader *reader,
			    unsigned long request)
{
	int err = libpuk_command_check(reader, request);

	if (err)
		return err;
	return fail(EOPNOTSUPP,
		    "this reader (%s) cannot do that with these options or this block size",
		    libpuk_model_name(reader->info.model));
}

static const char *tag_error_cause(uint8_t tag_error)
{
	switch (tag_error) {
	case PUK_ISO15693_ERR_NO_BLOCK:
		return "no-block";
	case PUK_ISO15693_ERR_ALREADY_LOCKED:
	case PUK_ISO15693_ERR_LOCKED:
		return "locked";
	default:
		return "refused";
	}
}

static int fail_refused(const struct puk_header *hdr)
{
	if (hdr->reader_error == PUK_READER_ERR_TAG)
		return fail_as(tag_error_cause(hdr->tag_error), EREMOTEIO,
			       "the tag refused: %s (tag error %02X)",
			       look_up(tag_errors, hdr->tag_error,
				       "no reason given"), hdr->tag_error);
	if (hdr->reader_error)
		return fail(EREMOTEIO,
			    "the reader refused: %s (reader error %02X)",
			    look_up(reader_errors, hdr->reader_error,
				    "no reason given"), hdr->reader_error);
	if (hdr->status & PUK_STATUS_PAST_END)
		return fail_as("no-block", EREMOTEIO,
			       "the tag's memory ends before that block");
	return fail(EREMOTEIO, "the answer does not fit the request");
}

static int fail_command(const struct libpuk_reader *reader,
			unsigned long request, const struct puk_header *hdr,
			int code)
{
	switch (code) {
	case EOPNOTSUPP:
		return fail_unsupported(reader, request);
	case EREMOTEIO:
		return fail_refused(hdr);
	case ENOTUNIQ:
		return fail_as("duplicate-id", code,
			       "two tags in the field have the same id; take one away");
	default:
		return fail(code, "%s", look_up(errnos, code, strerror(code)));
	}
}

int libpuk_command(struct libpuk_reader *reader, unsigned long request,
		   void *arg)
{
	struct puk_header *hdr = arg;
	unsigned int timeout_ms;
	int code, err;

	if (!arg || _IOC_TYPE(request) != PUK_IOC_MAGIC)
		return fail(EINVAL, "not a puk ioctl with its struct");

	timeout_ms = hdr->timeout_ms;
	if (!timeout_ms)
		hdr->timeout_ms = reader->timeout_ms;
	hdr->status = 0;
	hdr->reader_error = 0;
	hdr->tag_error = 0;
	if (reader->gone)
		code = ENODEV;
	else
		code = ioctl(reader->fd, request, arg) ? errno : 0;
	hdr->timeout_ms = timeout_ms;
	if (request == PUK_SCAN)
		reader->scan_skipped = hdr->status & PUK_STATUS_FAMILY_SKIPPED;
	if (!code)
		return 0;

	err = fail_command(reader, request, hdr, code);
	set_unconfirmed(hdr->status & PUK_STATUS_MAYBE_CHANGED);
	return err;
}
