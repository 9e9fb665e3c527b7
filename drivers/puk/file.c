// SPDX-License-Identifier: GPL-2.0-only
/* Descriptors of a reader's node, and the events that are read from them. */

#include <linux/compat.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <puk/module.h>
#include <puk/reader.h>

static int puk_open(struct inode *inode, struct file *file)
{
	struct puk_reader *reader;
	struct puk_file *pf;

	reader = container_of(inode->i_cdev, struct puk_reader, cdev);
	if (puk_queue_is_closed(&reader->queue))
		return -ENODEV;

	pf = kzalloc(sizeof(*pf), GFP_KERNEL_ACCOUNT);
	if (!pf)
		return -ENOMEM;

	pf->reader = reader;
	file->private_data = pf;
	return stream_open(inode, file);
}

static int puk_release(struct inode *inode, struct file *file)
{
	struct puk_file *pf = file->private_data;

	puk_hub_watch(&pf->reader->hub, &pf->watcher, 0, 0, false);
	puk_queue_release(&pf->reader->queue, &pf->client);
	kfree(pf);
	return 0;
}

static int puk_read_event(struct puk_file *pf, char __user *buf)
{
	struct puk_event event;
	int err;

	/* An event that has been taken cannot be put back, so try first. */
	if (clear_user(buf, sizeof(event)))
		return -EFAULT;

	err = puk_hub_read(&pf->reader->hub, &pf->watcher, &event);
	if (!err && copy_to_user(buf, &event, sizeof(event)))
		return -EFAULT;
	return err;
}

static int puk_peek(struct puk_file *pf)
{
	return puk_hub_read(&pf->reader->hub, &pf->watcher, NULL);
}

static ssize_t puk_read(struct file *file, char __user *buf, size_t count,
			loff_t *pos)
{
	struct puk_file *pf = file->private_data;
	size_t done = 0;
	int err;

	if (count < sizeof(struct puk_event))
		return -EINVAL;

	while (count - done >= sizeof(struct puk_event)) {
		err = puk_peek(pf) ?: puk_read_event(pf, buf + done);
		if (!err) {
			done += sizeof(struct puk_event);
			continue;
		}

		if (err == -EAGAIN && !done && !(file->f_flags & O_NONBLOCK))
			err = wait_event_interruptible(pf->reader->hub.wait,
						       puk_peek(pf) != -EAGAIN);
		if (err)
			return done ? (ssize_t)done : err;
	}
	return done;
}

static __poll_t puk_poll(struct file *file, poll_table *wait)
{
	struct puk_file *pf = file->private_data;
	__poll_t mask = 0;

	poll_wait(file, &pf->reader->hub.wait, wait);
	if (!puk_peek(pf))
		mask |= EPOLLIN | EPOLLRDNORM;
	if (puk_queue_is_closed(&pf->reader->queue))
		mask |= EPOLLHUP;
	return mask;
}

const struct file_operations puk_fops = {
	.owner		= THIS_MODULE,
	.open		= puk_open,
	.release	= puk_release,
	.read		= puk_read,
	.poll		= puk_poll,
	.unlocked_ioctl	= puk_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};
