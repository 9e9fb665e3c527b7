// SPDX-License-Identifier: GPL-2.0-only
/*
 * The port's state machine, which makes and removes the reader's device:
 *
 *	PROBING -> READY -> STALE -> PROBING;  any -> DEAD
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include <puk/dev.h>

/* The pause between probes is half the time so far, within these limits. */
#define PUK_PROBE_PAUSE_MIN_MS	250
#define PUK_PROBE_PAUSE_MAX_MS	8000
/* How long a reader is left alone after a reset */
#define PUK_RESTART_MS		300

static struct workqueue_struct *puk_workqueue;
static dev_t puk_first_dev;
static DEFINE_IDA(puk_minors);

static void puk_port_release(struct kref *ref)
{
	struct puk_port *port = container_of(ref, struct puk_port, ref);

	puk_io_destroy(&port->link);
	kfree(port);
}

static void puk_port_on_line(struct puk_link *link, const char *text,
			     size_t len)
{
	struct puk_port *port = container_of(link, struct puk_port, link);

	spin_lock(&port->lock);
	if (port->device)
		puk_watch_line(&port->device->reader.watch, text, len);
	spin_unlock(&port->lock);
}

static void puk_port_on_lost_sync(struct puk_link *link)
{
	struct puk_port *port = container_of(link, struct puk_port, link);

	spin_lock(&port->lock);
	if (port->device)
		puk_watch_lost_sync(&port->device->reader.watch);
	spin_unlock(&port->lock);
}

static const struct puk_link_ops puk_port_link_ops = {
	.line		= puk_port_on_line,
	.lost_sync	= puk_port_on_lost_sync,
};

static void puk_port_run_now(struct puk_port *port)
{
	lockdep_assert_held(&port->lock);

	port->probing_since = jiffies;
	mod_delayed_work(puk_workqueue, &port->work, 0);
}

static void puk_port_probe_later(struct puk_port *port, unsigned int min_ms)
{
	unsigned long pause;

	spin_lock(&port->lock);
	pause = clamp((jiffies - port->probing_since) / 2,
		      msecs_to_jiffies(min_ms),
		      msecs_to_jiffies(PUK_PROBE_PAUSE_MAX_MS));
	if (port->state == PUK_PORT_PROBING)
		queue_delayed_work(puk_workqueue, &port->work, pause);
	spin_unlock(&port->lock);
}

static void puk_port_on_stale(struct puk_reader *reader)
{
	struct puk_device *device =
		container_of(reader, struct puk_device, reader);
	struct puk_port *port = device->port;

	spin_lock(&port->lock);
	if (port->state == PUK_PORT_READY && port->device == device) {
		port->state = PUK_PORT_STALE;
		puk_reader_disconnect(reader);
		puk_port_run_now(port);
	}
	spin_unlock(&port->lock);
}

static void puk_device_release(struct device *dev)
{
	struct puk_device *device = to_puk_device(dev);

	puk_reader_destroy(&device->reader);
	kref_put(&device->port->ref, puk_port_release);
	kfree(device);
}

static struct puk_device *puk_device_new(struct puk_port *port,
					 const struct puk_identity *identity)
{
	struct puk_device *device = kzalloc(sizeof(*device), GFP_KERNEL);
	struct device *dev;

	if (!device)
		return NULL;

	kref_get(&port->ref);
	device->port = port;
	puk_reader_init(&device->reader, &port->link, identity, puk_workqueue,
			puk_port_on_stale);
	cdev_init(&device->cdev, &puk_fops);
	device->cdev.owner = THIS_MODULE;

	dev = &device->dev;
	device_initialize(dev);
	device_set_pm_not_required(dev);
	dev->class = &puk_class;
	dev->parent = port->parent;
	dev->devt = puk_first_dev + port->link.minor;
	dev->release = puk_device_release;
	if (dev_set_name(dev, "puk%d", port->link.minor)) {
		put_device(dev);
		return NULL;
	}
	return device;
}

static void puk_port_remove_device(struct puk_port *port)
{
	struct puk_device *device;

	spin_lock(&port->lock);
	device = port->device;
	port->device = NULL;
	if (port->state != PUK_PORT_DEAD)
		port->state = PUK_PORT_PROBING;
	spin_unlock(&port->lock);

	if (!device)
		return;

	puk_reader_disconnect(&device->reader);
	if (device_is_registered(&device->dev))
		cdev_device_del(&device->cdev, &device->dev);
	puk_reader_stop(&device->reader);
	put_device(&device->dev);
}

static int puk_port_add_device(struct puk_port *port,
			       const struct puk_identity *identity)
{
	struct puk_device *device = puk_device_new(port, identity);
	int err = 0;

	if (!device)
		return -ENOMEM;

	puk_io_end_probe(&port->link);
	spin_lock(&port->lock);
	port->device = device;
	if (port->state == PUK_PORT_PROBING)
		port->state = PUK_PORT_READY;
	else
		err = -ENODEV;
	spin_unlock(&port->lock);

	if (!err)
		err = cdev_device_add(&device->cdev, &device->dev);
	if (err) {
		puk_port_remove_device(port);
		return err;
	}

	dev_info(&device->dev, "%s reader on %s\n", identity->model.name,
		 port->name);
	return 0;
}

static void puk_port_probe(struct puk_port *port)
{
	unsigned int baud = puk_io_baud(&port->link);
	struct puk_identity identity;
	int err;

	/* The speed of an RFCOMM port means nothing. */
	err = puk_identify(&port->link, port->bluetooth ? 0 : baud, &identity);
	if ((err == -ETIMEDOUT || err == -EBADMSG) && !port->logged) {
		pr_info("%s: no reader answers at %u baud; still trying\n",
			port->name, baud);
		port->logged = true;
	}

	if (err || puk_port_add_device(port, &identity))
		puk_port_probe_later(port, PUK_PROBE_PAUSE_MIN_MS);
}

static void puk_port_work(struct work_struct *work)
{
	struct puk_port *port = container_of(work, struct puk_port, work.work);
	enum puk_port_state state;

	spin_lock(&port->lock);
	state = port->state;
	spin_unlock(&port->lock);

	switch (state) {
	case PUK_PORT_PROBING:
		puk_port_probe(port);
		break;
	case PUK_PORT_STALE:
		puk_port_remove_device(port);
		puk_port_probe_later(port, PUK_RESTART_MS);
		break;
	case PUK_PORT_READY:
	case PUK_PORT_DEAD:
		break;
	}
}

void puk_port_set_termios(struct puk_port *port, unsigned int baud)
{
	puk_io_baud_changed(&port->link, baud);

	spin_lock(&port->lock);
	if (port->state == PUK_PORT_PROBING)
		puk_port_run_now(port);
	spin_unlock(&port->lock);
}

static void puk_port_describe(struct puk_port *port, struct tty_struct *tty)
{
	if (tty->driver->major == UNIX98_PTY_SLAVE_MAJOR)
		snprintf(port->name, sizeof(port->name), "pts/%d", tty->index);
	else
		strscpy(port->name, tty_name(tty), sizeof(port->name));

	/*
	 * A pty has no device. An RFCOMM port's device moves with every
	 * connection, and a child would move with it without a uevent.
	 */
	port->bluetooth = !strcmp(tty->driver->name, "rfcomm");
	if (tty->dev && !port->bluetooth)
		port->parent = get_device(tty->dev->parent);
}

struct puk_port *puk_port_open(struct tty_struct *tty)
{
	struct puk_port *port = kzalloc(sizeof(*port), GFP_KERNEL);
	int minor;

	if (!port)
		return ERR_PTR(-ENOMEM);

	minor = ida_alloc_max(&puk_minors, PUK_PORTS_MAX - 1, GFP_KERNEL);
	if (minor < 0) {
		kfree(port);
		return ERR_PTR(minor);
	}

	kref_init(&port->ref);
	spin_lock_init(&port->lock);
	port->state = PUK_PORT_PROBING;
	INIT_DELAYED_WORK(&port->work, puk_port_work);
	puk_io_init(&port->link, tty, minor, &puk_port_link_ops);
	puk_port_describe(port, tty);
	return port;
}

void puk_port_hangup(struct puk_port *port)
{
	puk_io_hangup(&port->link);

	spin_lock(&port->lock);
	port->state = PUK_PORT_DEAD;
	if (port->device)
		puk_reader_disconnect(&port->device->reader);
	spin_unlock(&port->lock);
}

void puk_port_close(struct puk_port *port)
{
	puk_port_hangup(port);
	cancel_delayed_work_sync(&port->work);
	puk_port_remove_device(port);
	puk_io_close(&port->link);
	put_device(port->parent);
	ida_free(&puk_minors, port->link.minor);
	kref_put(&port->ref, puk_port_release);
}

int puk_ports_init(void)
{
	int err;

	/*
	 * Work items sleep on readers, so one must not wait for another. They
	 * are not freezable, because they can wait behind a frozen task's
	 * claim.
	 */
	puk_workqueue =
		alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, WQ_MAX_ACTIVE);
	if (!puk_workqueue)
		return -ENOMEM;

	err = alloc_chrdev_region(&puk_first_dev, 0, PUK_PORTS_MAX,
				  KBUILD_MODNAME);
	if (err)
		destroy_workqueue(puk_workqueue);
	return err;
}

void puk_ports_exit(void)
{
	unregister_chrdev_region(puk_first_dev, PUK_PORTS_MAX);
	destroy_workqueue(puk_workqueue);
}
