// SPDX-License-Identifier: GPL-2.0-only
/* The class: what a reader's device says about itself in sysfs and uevents. */

#include <linux/ctype.h>
#include <linux/sysfs.h>

#include <puk/compat.h>
#include <puk/dev.h>

#define PUK_ESCAPED_SERIAL	(4 * PUK_SERIAL_MAX + 1)
#define PUK_REVISION_TEXT	sizeof("255.255.255")

static const struct puk_identity *puk_identity_of(const struct device *dev)
{
	return &to_puk_device(dev)->reader.identity;
}

/* The reader chose this text, and it will end up in paths and on terminals. */
static char *puk_escape_serial(char *text, const struct puk_serial *serial)
{
	char *end = text;
	unsigned int i;

	for (i = 0; i < serial->length; i++) {
		u8 c = serial->text[i];

		if (isascii(c) && (isalnum(c) || memchr("._-", c, 3)))
			*end++ = c;
		else
			end += sprintf(end, "\\x%02x", c);
	}
	*end = '\0';
	return text;
}

static char *puk_revision_text(char *text, const struct puk_revision *rev)
{
	text[0] = '\0';
	if (rev->known)
		snprintf(text, PUK_REVISION_TEXT, "%u.%u.%u", rev->major,
			 rev->minor, rev->patch);
	return text;
}

static ssize_t model_show(struct device *dev, struct device_attribute *attr,
			  char *buf)
{
	return sysfs_emit(buf, "%s\n", puk_identity_of(dev)->model.name);
}
static DEVICE_ATTR_RO(model);

static ssize_t serial_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	const struct puk_identity *identity = puk_identity_of(dev);
	char text[PUK_ESCAPED_SERIAL];

	return sysfs_emit(buf, "%s\n",
			  puk_escape_serial(text, &identity->serial));
}
static DEVICE_ATTR_RO(serial);

static ssize_t puk_revision_show(const struct puk_revision *rev, char *buf)
{
	char text[PUK_REVISION_TEXT];

	return sysfs_emit(buf, "%s\n", puk_revision_text(text, rev));
}

static ssize_t firmware_show(struct device *dev, struct device_attribute *attr,
			     char *buf)
{
	return puk_revision_show(&puk_identity_of(dev)->version.firmware,
				 buf);
}
static DEVICE_ATTR_RO(firmware);

static ssize_t loader_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	return puk_revision_show(&puk_identity_of(dev)->version.loader,
				 buf);
}
static DEVICE_ATTR_RO(loader);

static ssize_t port_show(struct device *dev, struct device_attribute *attr,
			 char *buf)
{
	return sysfs_emit(buf, "%s\n", to_puk_device(dev)->port->name);
}
static DEVICE_ATTR_RO(port);

static ssize_t overrides_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	return puk_overrides_show(&puk_identity_of(dev)->overrides, buf);
}
static DEVICE_ATTR_RO(overrides);

static ssize_t gap_ms_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	const struct puk_link *link = to_puk_device(dev)->reader.link;

	return sysfs_emit(buf, "%u\n",
			  puk_timing_longest_gap_ms(&link->timing));
}
static DEVICE_ATTR_RO(gap_ms);

static ssize_t reply_delay_ms_show(struct device *dev,
				   struct device_attribute *attr, char *buf)
{
	const struct puk_link *link = to_puk_device(dev)->reader.link;

	return sysfs_emit(buf, "%u\n", READ_ONCE(link->timing.delay_ms));
}
static DEVICE_ATTR_RO(reply_delay_ms);

static ssize_t fence_show(struct device *dev, struct device_attribute *attr,
			  char *buf)
{
	static const char *const names[] = {
		[PUK_FENCES_VERSION_ONLY]	= "version",
		[PUK_FENCES_PUBLISHED]		= "published",
		[PUK_FENCES_NONCE]		= "nonce",
	};
	const struct puk_link *link = to_puk_device(dev)->reader.link;

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(link->fence.mode)]);
}
static DEVICE_ATTR_RO(fence);

static ssize_t carrier_format_show(struct device *dev,
				   struct device_attribute *attr, char *buf)
{
	const struct puk_reader *reader = &to_puk_device(dev)->reader;

	if (!(reader->identity.model.carriers & PUK_CARRIER_F_TUNING))
		return sysfs_emit(buf, "plain\n");
	return sysfs_emit(buf, "%s\n", READ_ONCE(reader->omit_tuning) ?
			  "tuning-with-lf" : "tuning-always");
}
static DEVICE_ATTR_RO(carrier_format);

static ssize_t refused_families_show(struct device *dev,
				     struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[PUK_FAMILY_TAGIT]	= "tagit",
		[PUK_FAMILY_TIRIS]	= "tiris",
		[PUK_FAMILY_ISO15693]	= "iso15693",
		[PUK_FAMILY_PICOTAG]	= "picotag",
		[PUK_FAMILY_EM4102]	= "em4102",
	};
	unsigned long refused = READ_ONCE(to_puk_device(dev)->reader.refused);
	unsigned int family;
	int len = 0;

	for_each_set_bit(family, &refused, ARRAY_SIZE(names))
		len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "",
				     names[family]);
	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(refused_families);

static ssize_t claimed_by_show(struct device *dev,
			       struct device_attribute *attr, char *buf)
{
	struct puk_reader *reader = &to_puk_device(dev)->reader;

	return sysfs_emit(buf, "%d\n", puk_arbiter_claim_pid(&reader->arbiter));
}
static DEVICE_ATTR_RO(claimed_by);

static struct attribute *puk_reader_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_serial.attr,
	&dev_attr_firmware.attr,
	&dev_attr_loader.attr,
	&dev_attr_port.attr,
	&dev_attr_overrides.attr,
	&dev_attr_gap_ms.attr,
	&dev_attr_reply_delay_ms.attr,
	&dev_attr_fence.attr,
	&dev_attr_carrier_format.attr,
	&dev_attr_refused_families.attr,
	&dev_attr_claimed_by.attr,
	NULL
};

static const struct attribute_group puk_reader_group = {
	.attrs = puk_reader_attrs,
};

struct puk_counter_attribute {
	struct device_attribute attr;
	enum puk_counter counter;
};

static ssize_t puk_counter_show(struct device *dev,
				struct device_attribute *attr, char *buf)
{
	struct puk_counter_attribute *which;

	which = container_of(attr, struct puk_counter_attribute, attr);
	return sysfs_emit(buf, "%llu\n",
			  puk_io_counter(to_puk_device(dev)->reader.link,
					 which->counter));
}

#define PUK_COUNTER_ATTR(name, counter)					\
	static struct puk_counter_attribute counter_attr_##name = {	\
		__ATTR(name, 0444, puk_counter_show, NULL), counter	\
	}

PUK_COUNTER_ATTR(exchanges, PUK_EXCHANGES);
PUK_COUNTER_ATTR(timeouts, PUK_TIMEOUTS);
PUK_COUNTER_ATTR(damaged_frames, PUK_DAMAGED_FRAMES);
PUK_COUNTER_ATTR(retries, PUK_RETRIES);
PUK_COUNTER_ATTR(dropped_bytes, PUK_DROPPED_BYTES);
PUK_COUNTER_ATTR(fences, PUK_FENCES);

static struct attribute *puk_counter_attrs[] = {
	&counter_attr_exchanges.attr.attr,
	&counter_attr_timeouts.attr.attr,
	&counter_attr_damaged_frames.attr.attr,
	&counter_attr_retries.attr.attr,
	&counter_attr_dropped_bytes.attr.attr,
	&counter_attr_fences.attr.attr,
	NULL
};

static const struct attribute_group puk_counter_group = {
	.name = "statistics",
	.attrs = puk_counter_attrs,
};

static const struct attribute_group *puk_groups[] = {
	&puk_reader_group,
	&puk_counter_group,
	NULL
};

static int puk_uevent(puk_uevent_device *dev, struct kobj_uevent_env *env)
{
	const struct puk_identity *identity = puk_identity_of(dev);
	const struct puk_port *port = to_puk_device(dev)->port;
	char text[PUK_ESCAPED_SERIAL];
	int err;

	err = add_uevent_var(env, "PUK_MODEL=%s", identity->model.name);
	if (!err)
		err = add_uevent_var(env, "PUK_PORT=%s", port->name);
	if (!err && *puk_escape_serial(text, &identity->serial))
		err = add_uevent_var(env, "PUK_SERIAL=%s", text);
	if (!err && *puk_revision_text(text, &identity->version.firmware))
		err = add_uevent_var(env, "PUK_FIRMWARE=%s", text);
	return err;
}

struct class puk_class = {
	.name		= KBUILD_MODNAME,
	.dev_groups	= puk_groups,
	.dev_uevent	= puk_uevent,
};
