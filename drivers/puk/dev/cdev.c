// SPDX-License-Identifier: GPL-2.0-only
/* Descriptors of a reader's node, and the events that are read from them. */

#include <linux/compat.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/xarray.h>

#include <puk/dev.h>

/*
 * One cdev serves every minor number. An inode remembers its cdev, so with one
 * for each device a node that udev does not replace, as in a container, would
 * stay dead for as long as any descriptor of the old device was open.
 */
static unsigned int puk_major;
static DEFINE_XARRAY(puk_devices);

static struct puk_device *puk_device_get(unsigned int minor)
{
	struct puk_device *device;

	xa_lock(&puk_devices);
	device = xa_load(&puk_devices, minor);
	if (device && puk_reader_is_gone(&device->reader))
		device = NULL;
	if (device)
		get_device(&device->dev);
	xa_unlock(&puk_devices);
	return device;
}

static int puk_open(struct inode *inode, struct file *file)
{
	struct puk_device *device = puk_device_get(iminor(inode));
	struct puk_file *pf;

	if (!device)
		return -ENODEV;

	pf = kzalloc(sizeof(*pf), GFP_KERNEL_ACCOUNT);
	if (!pf) {
		put_device(&device->dev);
		return -ENOMEM;
	}

	pf->device = device;
	file->private_data = pf;
	return stream_open(inode, file);
}

static int puk_release(struct inode *inode, struct file *file)
{
	struct puk_file *pf = file->private_data;

	puk_watch_set(&pf->device->reader.watch, &pf->watcher, 0, 0, false);
	puk_arbiter_unclaim(&pf->device->reader.arbiter, &pf->client);
	put_device(&pf->device->dev);
	kfree(pf);
	return 0;
}

static int puk_read_event(struct puk_file *pf, char __user *buf)
{
	struct puk_event event;
	int err;

	/* An event cannot be put back, so check the buffer first. */
	if (clear_user(buf, sizeof(event)))
		return -EFAULT;

	err = puk_watch_read(&pf->device->reader.watch, &pf->watcher, &event);
	if (!err && copy_to_user(buf, &event, sizeof(event)))
		return -EFAULT;
	return err;
}

static int puk_peek(struct puk_file *pf)
{
	return puk_watch_read(&pf->device->reader.watch, &pf->watcher, NULL);
}

static ssize_t puk_read(struct file *file, char __user *buf, size_t count,
			loff_t *pos)
{
	struct puk_file *pf = file->private_data;
	wait_queue_head_t *wait = &pf->device->reader.watch.wait;
	size_t done = 0;
	int err;

	if (count < sizeof(struct puk_event))
		return -EINVAL;

	while (count - done >= sizeof(struct puk_event)) {
		err = puk_peek(pf);
		if (!err)
			err = puk_read_event(pf, buf + done);
		if (!err) {
			done += sizeof(struct puk_event);
			continue;
		}

		if (err == -EAGAIN && !done && !(file->f_flags & O_NONBLOCK))
			err = wait_event_interruptible(*wait,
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

	poll_wait(file, &pf->device->reader.watch.wait, wait);
	if (!puk_peek(pf))
		mask |= EPOLLIN | EPOLLRDNORM;
	if (puk_reader_is_gone(&pf->device->reader))
		mask |= EPOLLHUP;
	return mask;
}

static const struct file_operations puk_fops = {
	.owner		= THIS_MODULE,
	.open		= puk_open,
	.release	= puk_release,
	.read		= puk_read,
	.poll		= puk_poll,
	.unlocked_ioctl	= puk_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};

int puk_cdev_add(struct puk_device *device)
{
	unsigned int minor = device->port->link.minor;
	int err;

	err = xa_insert(&puk_devices, minor, device, GFP_KERNEL);
	if (err)
		return err;

	device->dev.devt = MKDEV(puk_major, minor);
	err = device_add(&device->dev);
	if (err)
		xa_erase(&puk_devices, minor);
	return err;
}

void puk_cdev_del(struct puk_device *device)
{
	xa_erase(&puk_devices, MINOR(device->dev.devt));
	device_del(&device->dev);
}

int puk_cdev_init(void)
{
	int major = __register_chrdev(0, 0, PUK_PORTS_MAX, KBUILD_MODNAME,
				      &puk_fops);

	if (major < 0)
		return major;

	puk_major = major;
	return 0;
}

void puk_cdev_exit(void)
{
	__unregister_chrdev(puk_major, 0, PUK_PORTS_MAX, KBUILD_MODNAME);
}
