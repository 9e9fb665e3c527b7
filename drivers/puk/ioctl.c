// SPDX-License-Identifier: GPL-2.0-only
/* Permissions, copying and dispatch: the same path for every ioctl. */

#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <puk/call.h>
#include <puk/reader.h>
#include <puk/scan.h>

static unsigned int puk_turn_flags(const struct file *file)
{
	return file->f_flags & O_NONBLOCK ? PUK_TURN_NONBLOCK : 0;
}

static int puk_copy_span(const struct puk_span *span)
{
	if (span->bytes && copy_to_user(u64_to_user_ptr(span->address),
					span->bytes, span->len))
		return -EFAULT;
	return 0;
}

static int puk_ioctl_info(struct file *file, struct puk_call *call)
{
	struct puk_file *pf = file->private_data;
	const struct puk_identity *identity = &pf->reader->identity;
	struct puk_info *info = &call->arg.info;
	const struct puk_op *op;
	unsigned int nr;

	memset_after(info, 0, hdr);
	info->model = call->model;
	info->protocol = call->model == PUK_MODEL_MEGA ? PUK_PROTOCOL_MEGA :
							 PUK_PROTOCOL_TSL;
	info->families = puk_model_families(call->model);
	if (BIT(call->model) & PUK_ON_PUKS)
		info->features |= PUK_FEATURE_BUTTON;
	if (identity->version.loader.known && !identity->version.firmware.known)
		info->features |= PUK_FEATURE_IN_LOADER;
	info->firmware = identity->version.firmware;
	info->loader = identity->version.loader;
	strscpy(info->port, pf->reader->port->name, sizeof(info->port));
	info->serial_length = identity->serial.length;
	memcpy(info->serial, identity->serial.text, identity->serial.length);

	for (nr = 0; nr <= _IOC_NRMASK; nr++) {
		op = puk_op_find(nr);
		if (op && op->models & BIT(call->model))
			info->ioctls[nr / 8] |= BIT(nr % 8);
	}
	return 0;
}

static int puk_ioctl_watch(struct file *file, struct puk_call *call)
{
	const struct puk_watch *arg = &call->arg.watch;
	bool button = arg->hdr.flags & PUK_WATCH_F_BUTTON;
	u32 interval_ms = arg->interval_ms ?: PUK_WATCH_INTERVAL_MS;
	struct puk_file *pf = file->private_data;
	int families = 0;

	if (interval_ms < PUK_WATCH_INTERVAL_MIN_MS ||
	    interval_ms > PUK_WATCH_INTERVAL_MAX_MS)
		return -EINVAL;

	if (arg->hdr.flags & PUK_WATCH_F_TAGS)
		families = puk_choose_families(call->model, arg->families);
	else if (arg->families || arg->interval_ms)
		return -EINVAL;

	if (families < 0)
		return families;
	if (button && !(BIT(call->model) & PUK_ON_PUKS))
		return -EOPNOTSUPP;

	return puk_hub_watch(&pf->reader->hub, &pf->watcher, families,
			     interval_ms, button);
}

static int puk_scan_in_turn(struct file *file, struct puk_scanner *scanner,
			    unsigned long families)
{
	struct puk_file *pf = file->private_data;
	unsigned int family;
	int err;

	err = puk_queue_enter(&pf->reader->queue, &pf->client,
			      puk_turn_flags(file));
	if (err)
		return err;

	for_each_set_bit(family, &families, BITS_PER_LONG) {
		err = puk_scan_family(scanner, family);
		if (err)
			break;
	}
	puk_queue_leave(&pf->reader->queue);
	return err;
}

static int puk_ioctl_scan(struct file *file, struct puk_call *call)
{
	struct puk_file *pf = file->private_data;
	struct puk_scan *arg = &call->arg.scan;
	bool has_afi = arg->hdr.flags & PUK_SCAN_F_AFI;
	struct puk_scanner *scanner;
	int families, err;

	arg->total = 0;
	if (arg->afi && !has_afi)
		return -EINVAL;
	families = puk_choose_families(call->model, arg->families);
	if (families < 0)
		return families;
	if (has_afi && !(BIT(call->model) & PUK_ON_TSL_HF))
		return -EOPNOTSUPP;

	scanner = puk_scanner_new(pf->reader);
	if (!scanner)
		return -ENOMEM;

	scanner->timeout_ms = arg->hdr.timeout_ms;
	scanner->has_afi = has_afi;
	scanner->afi = arg->afi;
	err = puk_scan_in_turn(file, scanner, families);
	if (err) {
		arg->hdr.reader_error = scanner->call.arg.hdr.reader_error;
		arg->hdr.tag_error = scanner->call.arg.hdr.tag_error;
	} else {
		arg->total = scanner->found.count;
		err = puk_copy_span(&(struct puk_span){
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
static int puk_fetch_arrays(struct puk_call *call)
{
	struct puk_frame *request = &call->x.request;
	const struct puk_span *out = &call->out[0];

	if (call->in.len &&
	    copy_from_user(request->params + request->len,
			   u64_to_user_ptr(call->in.address), call->in.len))
		return -EFAULT;
	request->len += call->in.len;

	if (out->len &&
	    fault_in_safe_writeable(u64_to_user_ptr(out->address), out->len))
		return -EFAULT;
	return 0;
}

static int puk_ioctl_command(struct file *file, struct puk_call *call)
{
	unsigned int flags = puk_turn_flags(file);
	struct puk_file *pf = file->private_data;
	int err;

	/* Without a claim, anyone may have selected another tag meanwhile. */
	if (call->op->traits & PUK_OP_WRITE && call->op->targets &&
	    call->arg.tag.target.mode == PUK_TARGET_SELECTED)
		flags |= PUK_TURN_CLAIMED;

	err = puk_fetch_arrays(call) ?:
	      puk_queue_enter(&pf->reader->queue, &pf->client, flags);
	if (err)
		return err;

	err = puk_reader_send(pf->reader, call);
	puk_queue_leave(&pf->reader->queue);

	/* These are the results that come from a reply. */
	if (!err || err == -EREMOTEIO || err == -ENOMEDIUM || err == -EIO)
		return puk_copy_span(&call->out[0]) ?:
		       puk_copy_span(&call->out[1]) ?: err;
	return err;
}

static int puk_dispatch(struct file *file, struct puk_call *call)
{
	struct puk_file *pf = file->private_data;

	switch (call->op->ioctl) {
	case PUK_GET_INFO:
		return puk_ioctl_info(file, call);
	case PUK_CLAIM:
		return puk_queue_claim(&pf->reader->queue, &pf->client,
				       puk_turn_flags(file));
	case PUK_RELEASE:
		return puk_queue_release(&pf->reader->queue, &pf->client);
	case PUK_SCAN:
		return puk_ioctl_scan(file, call);
	case PUK_WATCH:
		return puk_ioctl_watch(file, call);
	default:
		return puk_ioctl_command(file, call);
	}
}

static int puk_permission(struct file *file, const struct puk_op *op)
{
	struct puk_file *pf = file->private_data;

	if (puk_queue_is_closed(&pf->reader->queue))
		return -ENODEV;
	if (!(op->models & BIT(pf->reader->identity.model)))
		return -EOPNOTSUPP;
	if (op->traits & PUK_OP_RAWIO && !capable(CAP_SYS_RAWIO))
		return -EPERM;
	if (op->traits & PUK_OP_WRITE && !(file->f_mode & FMODE_WRITE))
		return -EBADF;
	return 0;
}

static int puk_ioctl_call(struct file *file, struct puk_call *call,
			  void __user *uarg)
{
	size_t size = _IOC_SIZE(call->op->ioctl);
	int err;

	call->arg.hdr.status = 0;
	call->arg.hdr.reader_error = 0;
	call->arg.hdr.tag_error = 0;

	/* Nothing may happen if its result cannot be told. */
	if (copy_to_user(uarg, &call->arg, size))
		return -EFAULT;

	err = puk_call_prepare(call) ?: puk_dispatch(file, call);
	puk_call_finish(call);
	return copy_to_user(uarg, &call->arg, size) ? -EFAULT : err;
}

/* Returns a call with the caller's struct in it, or an ERR_PTR(). */
static struct puk_call *puk_fetch_call(struct file *file,
				       const struct puk_op *op,
				       const void __user *uarg, size_t usize)
{
	struct puk_file *pf = file->private_data;
	struct puk_call *call;
	int err;

	err = puk_permission(file, op);
	if (err)
		return ERR_PTR(err);

	/* No struct has grown yet, so none can be older than ours. */
	if (usize < _IOC_SIZE(op->ioctl))
		return ERR_PTR(-EINVAL);

	call = kmalloc(sizeof(*call), GFP_KERNEL);
	if (!call)
		return ERR_PTR(-ENOMEM);

	puk_call_init(call, pf->reader->identity.model, op->ioctl);
	err = copy_struct_from_user(&call->arg, _IOC_SIZE(op->ioctl), uarg,
				    usize);
	if (!err)
		return call;

	kfree(call);
	return ERR_PTR(err);
}

/* Even a call that is refused outright must not leave old codes in place. */
static bool puk_clear_codes(struct puk_header __user *hdr)
{
	return !clear_user(&hdr->status, offsetof(struct puk_header, reserved) -
					 offsetof(struct puk_header, status));
}

long puk_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	const struct puk_op *op = puk_op_find(_IOC_NR(cmd));
	void __user *uarg = (void __user *)arg;
	struct puk_call *call;
	int err;

	/* The size is left out of the comparison, so that structs can grow. */
	if (!op || (cmd ^ op->ioctl) & ~IOCSIZE_MASK)
		return -ENOTTY;

	call = puk_fetch_call(file, op, uarg, _IOC_SIZE(cmd));
	if (IS_ERR(call)) {
		if (_IOC_SIZE(cmd) >= sizeof(struct puk_header))
			puk_clear_codes(uarg);
		return PTR_ERR(call);
	}

	err = puk_ioctl_call(file, call, uarg);
	kfree(call);
	return err;
}
