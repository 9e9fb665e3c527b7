// SPDX-License-Identifier: GPL-2.0-only
/* The life of a reader's device. */

#include <linux/module.h>
#include <linux/slab.h>

#include <puk/module.h>
#include <puk/reader.h>

static void puk_reader_release(struct device *dev)
{
	struct puk_reader *reader = to_puk_reader(dev);

	puk_port_put(reader->port);
	kvfree(reader->halted);
	kfree(reader);
}

struct puk_reader *puk_reader_new(struct puk_port *port,
				  const struct puk_identity *identity)
{
	struct puk_reader *reader = kzalloc(sizeof(*reader), GFP_KERNEL);
	struct device *dev;

	if (!reader)
		return NULL;

	kref_get(&port->ref);
	reader->port = port;
	reader->link = &port->link;
	reader->identity = *identity;
	puk_queue_init(&reader->queue, puk_carrier_keep_alive);
	puk_hub_init(&reader->hub);
	cdev_init(&reader->cdev, &puk_fops);
	reader->cdev.owner = THIS_MODULE;

	dev = &reader->dev;
	device_initialize(dev);
	device_set_pm_not_required(dev);
	dev->class = &puk_class;
	dev->parent = port->parent;
	dev->devt = puk_first_dev + port->link.minor;
	dev->release = puk_reader_release;
	if (dev_set_name(dev, "puk%d", port->link.minor)) {
		put_device(dev);
		return NULL;
	}
	return reader;
}

void puk_reader_disconnect(struct puk_reader *reader)
{
	puk_queue_close(&reader->queue);
	puk_hub_close(&reader->hub);
}

void puk_reader_destroy(struct puk_reader *reader)
{
	puk_reader_disconnect(reader);
	if (device_is_registered(&reader->dev))
		cdev_device_del(&reader->cdev, &reader->dev);
	puk_queue_stop(&reader->queue);
	puk_hub_stop(&reader->hub);
	put_device(&reader->dev);
}
