// SPDX-License-Identifier: GPL-2.0-only
/* Permissions, copying and dispatch: the same path for every ioctl. */

#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <puk/dev.h>

static struct puk_reader *puk_file_reader(const struct file *file)
{
	struct puk_file *pf = file->private_data;

	return &pf->device->reader;
}

static unsigned int puk_nonblock_flag(const struct file *file)
{
	return file->f_flags & O_NONBLOCK ? PUK_ACQUIRE_NONBLOCK : 0;
}

static int puk_file_acquire(struct file *file, unsigned int flags)
{
	struct puk_file *pf = file->private_data;

	return puk_arbiter_acquire(&pf->device->reader.arbiter, &pf->client,
				   flags | puk_nonblock_flag(file));
}

static int puk_store_array(const struct puk_user_array *array)
{
	if (array->bytes && copy_to_user(u64_to_user_ptr(array->address),
					 array->bytes, array->len))
		return -EFAULT;
	return 0;
}

static int puk_ioctl_info(struct file *file, struct puk_cmd *cmd)
{
	struct puk_file *pf = file->private_data;
	const struct puk_identity *identity = &pf->device->reader.identity;
	struct puk_info *info = &cmd->arg.info;
	const struct puk_op *op;
	unsigned int nr;

	memset_after(info, 0, hdr);
	info->model = cmd->model->id;
	info->protocol = cmd->model->proto->id;
	info->families = cmd->model->families;
	if (cmd->model->features & PUK_HAS_BUTTON)
		info->features |= PUK_FEATURE_BUTTON;
	if (identity->version.loader.known && !identity->version.firmware.known)
		info->features |= PUK_FEATURE_IN_LOADER;
	info->firmware = identity->version.firmware;
	info->loader = identity->version.loader;
	strscpy(info->port, pf->device->port->name, sizeof(info->port));
	info->serial_length = identity->serial.length;
	memcpy(info->serial, identity->serial.text, identity->serial.length);

	for (nr = 0; nr <= _IOC_NRMASK; nr++) {
		op = puk_op_find(nr);
		if (op && puk_model_has(cmd->model, op))
			info->ioctls[nr / 8] |= BIT(nr % 8);
	}
	return 0;
}

static int puk_ioctl_watch(struct file *file, struct puk_cmd *cmd)
{
	const struct puk_watch *arg = &cmd->arg.watch;
	bool button = arg->hdr.flags & PUK_WATCH_F_BUTTON;
	struct puk_file *pf = file->private_data;
	u32 interval_ms = arg->interval_ms;
	int families = 0;

	if (!interval_ms)
		interval_ms = PUK_WATCH_INTERVAL_MS;
	if (interval_ms < PUK_WATCH_INTERVAL_MIN_MS ||
	    interval_ms > PUK_WATCH_INTERVAL_MAX_MS)
		return -EINVAL;

	if (arg->hdr.flags & PUK_WATCH_F_TAGS)
		families = puk_choose_families(cmd->model, arg->families);
	else if (arg->families || arg->interval_ms)
		return -EINVAL;

	if (families < 0)
		return families;
	if (button && !(cmd->model->features & PUK_HAS_BUTTON))
		return -EOPNOTSUPP;

	return puk_watch_set(&pf->device->reader.watch, &pf->watcher, families,
			     interval_ms, button);
}

static int puk_scan_families(struct file *file, struct puk_scanner *scanner,
			     unsigned long families)
{
	int ret;

	ret = puk_file_acquire(file, 0);
	if (ret)
		return ret;

	ret = puk_scan(scanner, families);
	puk_arbiter_release(&scanner->reader->arbiter);
	return ret;
}

static int puk_ioctl_scan(struct file *file, struct puk_cmd *cmd)
{
	struct puk_scan *arg = &cmd->arg.scan;
	bool has_afi = arg->hdr.flags & PUK_SCAN_F_AFI;
	bool one_subcarrier = arg->hdr.flags & PUK_SCAN_F_ONE_SUBCARRIER;
	struct puk_scanner *scanner;
	int families, err;

	arg->total = 0;
	if (arg->afi && !has_afi)
		return -EINVAL;
	families = puk_choose_families(cmd->model, arg->families);
	if (families < 0)
		return families;
	if (has_afi && !(cmd->model->features & PUK_HAS_AFI_FILTER))
		return -EOPNOTSUPP;
	if (one_subcarrier &&
	    !puk_model_has(cmd->model,
			   puk_op_find(_IOC_NR(PUK_ISO15693_INVENTORY))))
		return -EOPNOTSUPP;

	scanner = puk_scanner_new(puk_file_reader(file));
	if (!scanner)
		return -ENOMEM;

	scanner->timeout_ms = arg->hdr.timeout_ms;
	scanner->has_afi = has_afi;
	scanner->afi = arg->afi;
	scanner->one_subcarrier = one_subcarrier;
	err = puk_scan_families(file, scanner, families);
	if (err < 0) {
		arg->hdr.reader_error = scanner->cmd.arg.hdr.reader_error;
		arg->hdr.tag_error = scanner->cmd.arg.hdr.tag_error;
	} else {
		if (err)
			arg->hdr.status = PUK_STATUS_FAMILY_SKIPPED;
		arg->total = scanner->found.count;
		err = puk_store_array(&(struct puk_user_array){
			.address = arg->tags,
			.len = min(arg->total, arg->capacity) *
			       sizeof(struct puk_tag),
			.bytes = scanner->found.tag,
		});
	}
	kvfree(scanner);
	return err;
}

/* A bad address must fail before anything is sent, and so change nothing. */
static int puk_fetch_arrays(struct puk_cmd *cmd)
{
	struct puk_frame *request = &cmd->xfer.request;
	const struct puk_user_array *out = &cmd->out[0];

	if (cmd->in.len &&
	    copy_from_user(request->params + request->len,
			   u64_to_user_ptr(cmd->in.address), cmd->in.len))
		return -EFAULT;
	request->len += cmd->in.len;

	if (out->len &&
	    fault_in_safe_writeable(u64_to_user_ptr(out->address), out->len))
		return -EFAULT;
	return 0;
}

static int puk_ioctl_command(struct file *file, struct puk_cmd *cmd)
{
	struct puk_reader *reader = puk_file_reader(file);
	unsigned int flags = 0;
	int err;

	/* Without a claim, anyone may have selected another tag meanwhile. */
	if (cmd->op->traits & PUK_OP_WRITE && cmd->op->targets &&
	    cmd->arg.tag.target.mode == PUK_TARGET_SELECTED)
		flags = PUK_ACQUIRE_CLAIMED;

	err = puk_fetch_arrays(cmd);
	if (err)
		return err;
	err = puk_file_acquire(file, flags);
	if (err)
		return err;

	err = puk_reader_run(reader, cmd);
	puk_arbiter_release(&reader->arbiter);

	/* Only these results come from a reply. */
	if (err && err != -EREMOTEIO && err != -ENOMEDIUM && err != -EIO)
		return err;
	if (puk_store_array(&cmd->out[0]) || puk_store_array(&cmd->out[1]))
		return -EFAULT;
	return err;
}

static int puk_ioctl_claim(struct file *file)
{
	struct puk_reader *reader = puk_file_reader(file);
	struct puk_file *pf = file->private_data;
	int err;

	err = puk_arbiter_claim(&reader->arbiter, &pf->client,
				puk_nonblock_flag(file));
	if (err)
		return err;

	pf->client.surplus = puk_io_surplus(reader->link);
	pf->client.faults = puk_io_faults(reader->link);
	puk_arbiter_release(&reader->arbiter);
	return 0;
}

static int puk_ioctl_check_sync(struct file *file, struct puk_cmd *cmd)
{
	struct puk_reader *reader = puk_file_reader(file);
	struct puk_file *pf = file->private_data;
	unsigned int surplus;
	u64 faults;
	int err;

	err = puk_file_acquire(file, PUK_ACQUIRE_CLAIMED);
	if (err)
		return err;

	/* A surplus reply that is still on its way comes before the fence's. */
	err = puk_link_fence(reader->link, PUK_ATTEMPTS,
			     cmd->arg.hdr.timeout_ms);
	faults = puk_io_faults(reader->link);
	if (!err && faults != pf->client.faults) {
		pf->client.faults = faults;
		cmd->arg.hdr.status = PUK_STATUS_LINE_FAULT;
	}
	surplus = puk_io_surplus(reader->link);
	if (!err && surplus != pf->client.surplus) {
		pf->client.surplus = surplus;
		err = -EBADMSG;
	}
	puk_arbiter_release(&reader->arbiter);
	return err;
}

static int puk_dispatch(struct file *file, struct puk_cmd *cmd)
{
	struct puk_arbiter *arb = &puk_file_reader(file)->arbiter;
	struct puk_file *pf = file->private_data;

	switch (cmd->op->ioctl) {
	case PUK_GET_INFO:
		return puk_ioctl_info(file, cmd);
	case PUK_CLAIM:
		return puk_ioctl_claim(file);
	case PUK_RELEASE:
		return puk_arbiter_unclaim(arb, &pf->client);
	case PUK_SCAN:
		return puk_ioctl_scan(file, cmd);
	case PUK_WATCH:
		return puk_ioctl_watch(file, cmd);
	case PUK_CHECK_SYNC:
		return puk_ioctl_check_sync(file, cmd);
	default:
		return puk_ioctl_command(file, cmd);
	}
}

static int puk_permission(struct file *file, const struct puk_op *op)
{
	const struct puk_reader *reader = puk_file_reader(file);

	if (puk_reader_is_gone(reader))
		return -ENODEV;
	if (!puk_model_has(&reader->identity.model, op))
		return -EOPNOTSUPP;
	if (op->traits & PUK_OP_RAWIO && !capable(CAP_SYS_RAWIO))
		return -EPERM;
	if (op->traits & PUK_OP_WRITE && !(file->f_mode & FMODE_WRITE))
		return -EBADF;
	return 0;
}

static int puk_ioctl_run(struct file *file, struct puk_cmd *cmd,
			 void __user *uarg, size_t usize)
{
	size_t size = _IOC_SIZE(cmd->op->ioctl);
	int err;

	err = copy_struct_from_user(&cmd->arg, size, uarg, usize);
	if (err)
		return err;

	/*
	 * Fail before sending if the argument is not writable. Its header has
	 * just been written, so only a second page can be in doubt.
	 */
	if (offset_in_page(uarg) + size > PAGE_SIZE &&
	    fault_in_safe_writeable(uarg, size))
		return -EFAULT;

	/* Another thread may have changed them since they were cleared. */
	cmd->arg.hdr.status = 0;
	cmd->arg.hdr.reader_error = 0;
	cmd->arg.hdr.tag_error = 0;

	err = puk_command_prepare(cmd);
	if (!err)
		err = puk_dispatch(file, cmd);
	puk_command_cleanup(cmd);
	return copy_to_user(uarg, &cmd->arg, size) ? -EFAULT : err;
}

/* Even an ioctl that is refused outright must not leave old codes in place. */
static int puk_clear_codes(struct puk_header __user *hdr, size_t usize)
{
	size_t len = offsetof(struct puk_header, reserved) -
		     offsetof(struct puk_header, status);

	if (usize < sizeof(*hdr))
		return -EINVAL;
	return clear_user(&hdr->status, len) ? -EFAULT : 0;
}

long puk_ioctl(struct file *file, unsigned int request, unsigned long arg)
{
	const struct puk_op *op = puk_op_find(_IOC_NR(request));
	void __user *uarg = (void __user *)arg;
	size_t usize = _IOC_SIZE(request);
	struct puk_cmd *cmd;
	int err, clear_err;

	/* The size is left out of the comparison, so that structs can grow. */
	if (!op || (request ^ op->ioctl) & ~IOCSIZE_MASK)
		return -ENOTTY;

	clear_err = puk_clear_codes(uarg, usize);
	err = puk_permission(file, op);
	if (err)
		return err;
	/* No struct has grown yet, so none can be older than ours. */
	if (usize < _IOC_SIZE(op->ioctl))
		return -EINVAL;
	if (clear_err)
		return clear_err;

	cmd = kmalloc(sizeof(*cmd), GFP_KERNEL);
	if (!cmd)
		return -ENOMEM;

	puk_cmd_init(cmd, &puk_file_reader(file)->identity.model, op->ioctl);
	err = puk_ioctl_run(file, cmd, uarg, usize);
	kfree(cmd);
	return err;
}
