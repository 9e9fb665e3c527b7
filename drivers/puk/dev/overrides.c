// SPDX-License-Identifier: GPL-2.0-only
/*
 * Overrides: what a user says about a reader, where the driver cannot learn it.
 * They come from PUK_SET_OVERRIDES, or as text from the module parameter:
 *
 *	overrides=ttyUSB0:model=hf:gap=50,ttyS1:address=05:reverse-blocks
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include <puk/dev.h>

#define PUK_OVERRIDE_F_ADDRESSED \
	(PUK_OVERRIDE_F_ADDRESS | PUK_OVERRIDE_F_REVERSE_BLOCKS)
#define PUK_OVERRIDE_F_ALL \
	(PUK_OVERRIDE_F_ADDRESSED | PUK_OVERRIDE_F_MODEL | PUK_OVERRIDE_F_GAP)

static char *puk_overrides_param;

int puk_overrides_check(const struct puk_overrides *arg)
{
	u32 flags = arg->hdr.flags;

	if (flags & ~PUK_OVERRIDE_F_ALL || arg->hdr.reserved ||
	    memchr_inv(arg->reserved, 0, sizeof(arg->reserved)))
		return -EINVAL;
	if (arg->gap_ms > (flags & PUK_OVERRIDE_F_GAP ? PUK_GAP_MAX_MS : 0))
		return -EINVAL;
	if (arg->address && !(flags & PUK_OVERRIDE_F_ADDRESS))
		return -EINVAL;
	if (!(flags & PUK_OVERRIDE_F_MODEL))
		return arg->model ? -EINVAL : 0;

	if (arg->model == PUK_MODEL_UNKNOWN || arg->model >= PUK_MODELS)
		return -EINVAL;
	if (flags & PUK_OVERRIDE_F_ADDRESSED &&
	    !puk_models[arg->model].proto->addressed)
		return -EOPNOTSUPP;
	return 0;
}

static int puk_parse_model(const char *name, u32 *model)
{
	for (*model = 0; *model < PUK_MODELS; ++*model)
		if (!strcmp(name, puk_models[*model].name))
			return 0;
	return -EINVAL;
}

static int puk_parse_setting(char *value, struct puk_overrides *arg)
{
	const char *key = strsep(&value, "=");

	if (!value && !strcmp(key, "reverse-blocks")) {
		arg->hdr.flags |= PUK_OVERRIDE_F_REVERSE_BLOCKS;
		return 0;
	}
	if (value && !strcmp(key, "model")) {
		arg->hdr.flags |= PUK_OVERRIDE_F_MODEL;
		return puk_parse_model(value, &arg->model);
	}
	if (value && !strcmp(key, "gap")) {
		arg->hdr.flags |= PUK_OVERRIDE_F_GAP;
		return kstrtou32(value, 10, &arg->gap_ms);
	}
	if (value && !strcmp(key, "address")) {
		arg->hdr.flags |= PUK_OVERRIDE_F_ADDRESS;
		return kstrtou8(value, 16, &arg->address);
	}
	return -EINVAL;
}

static int puk_parse_entry(char *settings, struct puk_overrides *arg)
{
	int err;

	memset(arg, 0, sizeof(*arg));
	if (!settings)
		return -EINVAL;

	while (settings) {
		err = puk_parse_setting(strsep(&settings, ":"), arg);
		if (err)
			return err;
	}
	return puk_overrides_check(arg);
}

/* Check every entry of @text, and store the one for @port unless it is NULL. */
static int puk_parse_entries(const char *text, const char *port,
			     struct puk_overrides *found)
{
	char *copy = kstrdup(text, GFP_KERNEL), *rest, *entry;
	struct puk_overrides arg;
	const char *name;
	int err = 0;

	if (!copy)
		return -ENOMEM;

	for (rest = strim(copy); !err && rest && *rest;) {
		entry = strsep(&rest, ",");
		name = strsep(&entry, ":");
		err = puk_parse_entry(entry, &arg);
		if (err)
			pr_err("overrides for '%s': expected PORT:SETTING..., with model=NAME, gap=MS up to %u, or for a Pico Mega address=HEX or reverse-blocks\n",
			       name, PUK_GAP_MAX_MS);
		else if (port && !strcmp(name, port))
			*found = arg;
	}
	kfree(copy);
	return err;
}

int puk_overrides_for_port(const char *port, struct puk_overrides *arg)
{
	int err = 0;

	kernel_param_lock(THIS_MODULE);
	if (puk_overrides_param)
		err = puk_parse_entries(puk_overrides_param, port, arg);
	kernel_param_unlock(THIS_MODULE);
	return err;
}

int puk_overrides_show(const struct puk_overrides *arg, char *buf)
{
	u32 flags = arg->hdr.flags;
	int len = 0;

	if (flags & PUK_OVERRIDE_F_MODEL)
		len += sysfs_emit_at(buf, len, "model=%s:",
				     puk_models[arg->model].name);
	if (flags & PUK_OVERRIDE_F_GAP)
		len += sysfs_emit_at(buf, len, "gap=%u:", arg->gap_ms);
	if (flags & PUK_OVERRIDE_F_ADDRESS)
		len += sysfs_emit_at(buf, len, "address=%02X:", arg->address);
	if (flags & PUK_OVERRIDE_F_REVERSE_BLOCKS)
		len += sysfs_emit_at(buf, len, "reverse-blocks:");

	/* The newline takes the place of the last colon. */
	if (len)
		len--;
	return len + sysfs_emit_at(buf, len, "\n");
}

static int puk_overrides_param_set(const char *text,
				   const struct kernel_param *param)
{
	int err = puk_parse_entries(text, NULL, NULL);

	if (err)
		return err;
	return param_set_charp(text, param);
}

static const struct kernel_param_ops puk_overrides_param_ops = {
	.set	= puk_overrides_param_set,
	.get	= param_get_charp,
	.free	= param_free_charp,
};

module_param_cb(overrides, &puk_overrides_param_ops, &puk_overrides_param,
		0644);
MODULE_PARM_DESC(overrides,
		 "Settings for ports, such as ttyUSB0:model=hf:gap=50,ttyS1:address=05:reverse-blocks");
