// SPDX-License-Identifier: GPL-2.0-only
/* The life of a port: finding a reader, publishing it, and letting it go. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/idr.h>
#include <linux/major.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include <puk/module.h>
#include <puk/reader.h>

/* The pause between searches is half the time so far, within these limits. */
#define PUK_SEARCH_MIN_MS	250
#define PUK_SEARCH_MAX_MS	8000
/* How long a reader is left alone after a reset */
#define PUK_RESTART_MS		300
/* Below this a wired reader can only be a Pico Mega; a pty starts at it. */
#define PUK_MEGA_BELOW_BAUD	38400

static DEFINE_IDA(puk_minors);

static struct puk_port *to_port(struct puk_link *link)
{
	return container_of(link, struct puk_port, link);
}

static void puk_port_on_line(struct puk_link *link, const char *text,
			     size_t len)
{
	struct puk_reader *reader = to_port(link)->reader;

	if (reader)
		puk_hub_line(&reader->hub, text, len);
}

static void puk_port_on_lost(struct puk_link *link)
{
	struct puk_reader *reader = to_port(link)->reader;

	if (reader)
		puk_hub_resync(&reader->hub, PUK_RESYNC_MS);
}

static const struct puk_link_ops puk_port_link_ops = {
	.line = puk_port_on_line,
	.lost = puk_port_on_lost,
};

static void puk_port_search_now(struct puk_port *port)
{
	lockdep_assert_held(&port->link.lock);

	port->since = jiffies;
	if (!port->link.gone)
		mod_delayed_work(puk_workqueue, &port->work, 0);
}

static void puk_port_search_later(struct puk_port *port, unsigned long least_ms)
{
	unsigned long pause;

	spin_lock(&port->link.lock);
	pause = clamp((jiffies - port->since) / 2, msecs_to_jiffies(least_ms),
		      msecs_to_jiffies(PUK_SEARCH_MAX_MS));
	if (!port->link.gone)
		queue_delayed_work(puk_workqueue, &port->work, pause);
	spin_unlock(&port->link.lock);
}

static void puk_port_unpublish(struct puk_port *port)
{
	struct puk_reader *reader;

	spin_lock(&port->link.lock);
	reader = port->reader;
	port->reader = NULL;
	port->retired = false;
	spin_unlock(&port->link.lock);

	if (reader)
		puk_reader_destroy(reader);
}

static int puk_port_publish(struct puk_port *port,
			    const struct puk_identity *identity)
{
	struct puk_reader *reader = puk_reader_new(port, identity);
	int err;

	if (!reader)
		return -ENOMEM;

	puk_wire_settle(&port->link);
	spin_lock(&port->link.lock);
	port->reader = reader;
	err = port->link.gone ? -ENODEV : 0;
	spin_unlock(&port->link.lock);

	if (!err)
		err = cdev_device_add(&reader->cdev, &reader->dev);
	if (err) {
		puk_port_unpublish(port);
		return err;
	}

	dev_info(&reader->dev, "%s reader on %s\n",
		 puk_model_name(identity->model), port->name);
	return 0;
}

static void puk_port_search(struct puk_port *port)
{
	unsigned int baud = puk_wire_baud(&port->link);
	struct puk_identity identity;
	int err;

	err = puk_identify(&port->link,
			   !port->bluetooth && baud < PUK_MEGA_BELOW_BAUD,
			   &identity);
	if ((err == -ETIMEDOUT || err == -EBADMSG) && !port->complained) {
		pr_info("%s: no reader answers at %u baud; still trying\n",
			port->name, baud);
		port->complained = true;
	}

	if (err || puk_port_publish(port, &identity))
		puk_port_search_later(port, PUK_SEARCH_MIN_MS);
}

static void puk_port_work(struct work_struct *work)
{
	struct puk_port *port = container_of(work, struct puk_port, work.work);
	bool retired;

	spin_lock(&port->link.lock);
	retired = port->retired;
	spin_unlock(&port->link.lock);

	if (retired) {
		puk_port_unpublish(port);
		puk_port_search_later(port, PUK_RESTART_MS);
	} else if (!port->reader) {
		puk_port_search(port);
	}
}

void puk_port_note_baud(struct puk_port *port, unsigned int baud)
{
	puk_wire_note_baud(&port->link, baud);

	spin_lock(&port->link.lock);
	if (!port->reader)
		puk_port_search_now(port);
	spin_unlock(&port->link.lock);
}

void puk_port_retire(struct puk_port *port)
{
	spin_lock(&port->link.lock);
	if (port->reader) {
		puk_reader_disconnect(port->reader);
		port->retired = true;
		puk_port_search_now(port);
	}
	spin_unlock(&port->link.lock);
}

static void puk_port_describe(struct puk_port *port, struct tty_struct *tty)
{
	if (tty->driver->major == UNIX98_PTY_SLAVE_MAJOR)
		snprintf(port->name, sizeof(port->name), "pts/%d", tty->index);
	else
		strscpy(port->name, tty_name(tty), sizeof(port->name));

	/*
	 * A pty has no device. An RFCOMM port's moves with every connection,
	 * and would take a child along without an event.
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
	INIT_DELAYED_WORK(&port->work, puk_port_work);
	puk_wire_init(&port->link, tty, minor, &puk_port_link_ops);
	puk_port_describe(port, tty);
	return port;
}

void puk_port_hangup(struct puk_port *port)
{
	puk_wire_hangup(&port->link);

	spin_lock(&port->link.lock);
	if (port->reader)
		puk_reader_disconnect(port->reader);
	spin_unlock(&port->link.lock);
}

void puk_port_close(struct puk_port *port)
{
	puk_port_hangup(port);
	cancel_delayed_work_sync(&port->work);
	puk_port_unpublish(port);
	puk_wire_close(&port->link);
	put_device(port->parent);
	ida_free(&puk_minors, port->link.minor);
	puk_port_put(port);
}

static void puk_port_release(struct kref *ref)
{
	struct puk_port *port = container_of(ref, struct puk_port, ref);

	mutex_destroy(&port->link.tty_lock);
	kfree(port);
}

void puk_port_put(struct puk_port *port)
{
	kref_put(&port->ref, puk_port_release);
}
