// SPDX-License-Identifier: GPL-2.0-only
/*
 * The port's state machine, which makes and removes the reader's device:
 *
 *	PROBING -> READY -> STALE -> PROBING;  any -> DEAD
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/idr.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include <puk/dev.h>

/* The pause within a pair of probes; that between pairs doubles up to 8 s. */
#define PUK_PROBE_PAUSE_MS	250
#define PUK_PROBE_DOUBLINGS	5U
/* How long a reader is left alone after a reset */
#define PUK_RESTART_MS		300

static struct workqueue_struct *puk_workqueue;
static DEFINE_IDA(puk_minors);

static void puk_port_release(struct kref *ref)
{
	struct puk_port *port = container_of(ref, struct puk_port, ref);

	puk_io_destroy(&port->link);
	kfree(port);
}

static void puk_port_on_line(struct puk_link *link, const char *text,
			     size_t len, bool cut)
{
	struct puk_port *port = container_of(link, struct puk_port, link);

	spin_lock(&port->lock);
	if (port->device)
		puk_watch_line(&port->device->reader.watch, text, len, cut);
	spin_unlock(&port->lock);
}

static void puk_port_on_line_lost(struct puk_link *link)
{
	struct puk_port *port = container_of(link, struct puk_port, link);

	spin_lock(&port->lock);
	if (port->device)
		puk_watch_line_lost(&port->device->reader.watch);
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
	.line_lost	= puk_port_on_line_lost,
	.lost_sync	= puk_port_on_lost_sync,
};

static void puk_port_run_now(struct puk_port *port)
{
	lockdep_assert_held(&port->lock);

	port->probes = 0;
	mod_delayed_work(puk_workqueue, &port->work, 0);
}

static void puk_port_probe_later(struct puk_port *port, unsigned int ms)
{
	lockdep_assert_held(&port->lock);

	if (port->state == PUK_PORT_PROBING)
		queue_delayed_work(puk_workqueue, &port->work,
				   msecs_to_jiffies(ms));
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

	dev = &device->dev;
	device_initialize(dev);
	device_set_pm_not_required(dev);
	dev->class = &puk_class;
	dev->parent = port->parent;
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
		puk_cdev_del(device);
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
	if (port->state == PUK_PORT_PROBING && !port->overrides_changed)
		port->state = PUK_PORT_READY;
	else
		err = -ECANCELED;
	spin_unlock(&port->lock);

	if (!err)
		err = puk_cdev_add(device);
	if (err) {
		puk_port_remove_device(port);
		return err;
	}

	dev_info(&device->dev, "%s reader on %s\n", identity->model.name,
		 port->name);
	return 0;
}

static void puk_port_log_failure(struct puk_port *port, unsigned int baud)
{
	if (port->logged)
		return;

	port->logged = true;
	if (puk_io_counter(&port->link, PUK_RX_BYTES))
		pr_info("%s: something answers at %u baud, but not as a known reader; still trying\n",
			port->name, baud);
	else
		pr_info("%s: no reader answers at %u baud; still trying\n",
			port->name, baud);
}

/*
 * A sleeping reader may lose the request that wakes it, so probes go in pairs.
 * @probes is the number that have failed before this one.
 */
static unsigned int puk_probe_pause_ms(unsigned int probes)
{
	if (probes % 2 == 0)
		return PUK_PROBE_PAUSE_MS;
	return PUK_PROBE_PAUSE_MS << min(probes / 2 + 1, PUK_PROBE_DOUBLINGS);
}

static void puk_port_probe(struct puk_port *port)
{
	u64 rx_bytes = puk_io_counter(&port->link, PUK_RX_BYTES);
	unsigned int baud = puk_io_baud(&port->link);
	struct puk_overrides overrides;
	struct puk_identity identity;
	bool patient;
	int err;

	spin_lock(&port->lock);
	overrides = port->overrides;
	port->overrides_changed = false;
	/* What came during the last probe may have been a late reply. */
	patient = port->probes && rx_bytes != port->rx_bytes;
	spin_unlock(&port->lock);
	port->rx_bytes = rx_bytes;

	/* The speed of an RFCOMM port means nothing. */
	err = puk_identify(&port->link, &overrides, port->bluetooth ? 0 : baud,
			   patient, &identity);
	if (puk_is_line_error(err))
		puk_port_log_failure(port, baud);
	if (!err)
		err = puk_port_add_device(port, &identity);
	if (!err)
		return;

	spin_lock(&port->lock);
	puk_port_probe_later(port, puk_probe_pause_ms(port->probes));
	if (err != -ECANCELED)
		port->probes++;
	spin_unlock(&port->lock);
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
		spin_lock(&port->lock);
		puk_port_probe_later(port, PUK_RESTART_MS);
		spin_unlock(&port->lock);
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

int puk_port_set_overrides(struct puk_port *port,
			   const struct puk_overrides *overrides)
{
	struct puk_device *device = NULL;
	bool changed;
	int err;

	spin_lock(&port->lock);
	if (port->state == PUK_PORT_READY)
		device = port->device;
	changed = memcmp(overrides, device ?
			 &device->reader.identity.overrides : &port->overrides,
			 sizeof(*overrides));
	port->overrides = *overrides;
	port->overrides_changed |= changed;
	if (changed && device)
		get_device(&device->dev);
	spin_unlock(&port->lock);

	if (!changed)
		return 0;
	if (!device) {
		/* This cancels the probe in progress, and starts another. */
		puk_port_set_termios(port, puk_io_baud(&port->link));
		return 0;
	}

	/* Probing may start only when no command is using the link. */
	err = puk_arbiter_acquire(&device->reader.arbiter, NULL,
				  PUK_ACQUIRE_HARMLESS);
	if (!err) {
		puk_port_on_stale(&device->reader);
		puk_arbiter_release(&device->reader.arbiter);
	}
	put_device(&device->dev);
	return err == -ENODEV ? 0 : err;
}

void puk_port_get_status(struct puk_port *port, struct puk_port_status *status)
{
	status->rx_bytes = puk_io_counter(&port->link, PUK_RX_BYTES);
	status->rx_frames = puk_io_counter(&port->link, PUK_RX_FRAMES);

	spin_lock(&port->lock);
	status->state = port->state;
	status->probes = port->probes;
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
	int minor, err;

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
	puk_io_init(&port->link, tty, minor, &puk_port_link_ops, puk_workqueue);
	puk_port_describe(port, tty);

	err = puk_overrides_for_port(port->name, &port->overrides);
	if (err) {
		puk_port_close(port);
		return ERR_PTR(err);
	}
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
	/*
	 * Work items sleep on readers, so one must not wait for another. They
	 * are not freezable, because they can wait behind a frozen task's
	 * claim.
	 */
	puk_workqueue =
		alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, WQ_MAX_ACTIVE);
	return puk_workqueue ? 0 : -ENOMEM;
}

void puk_ports_exit(void)
{
	destroy_workqueue(puk_workqueue);
}
