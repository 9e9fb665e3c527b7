// SPDX-License-Identifier: GPL-2.0-only
/* A line discipline for serial and Bluetooth RFID readers. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/suspend.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>
#include <linux/workqueue.h>

#include <puk/module.h>

struct workqueue_struct *puk_workqueue;
bool puk_suspending;
dev_t puk_first_dev;

module_param_named(ldisc, puk_ldisc.num, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default 29)");

static int puk_pm_notify(struct notifier_block *block, unsigned long event,
			 void *unused)
{
	bool begins = event == PM_SUSPEND_PREPARE ||
		      event == PM_HIBERNATION_PREPARE ||
		      event == PM_RESTORE_PREPARE;

	WRITE_ONCE(puk_suspending, begins);
	return NOTIFY_DONE;
}

static struct notifier_block puk_pm_notifier = {
	.notifier_call = puk_pm_notify,
};

static int __init puk_init(void)
{
	int err;

	/* Registering replaces whatever has the number, even n_tty. */
	if (puk_ldisc.num <= N_TTY || puk_ldisc.num >= NR_LDISCS ||
	    puk_ldisc.num == N_NULL) {
		pr_err("ldisc=%d cannot be used\n", puk_ldisc.num);
		return -EINVAL;
	}

	/*
	 * The work sleeps on readers, so one must not wait for another. It is
	 * not freezable, because it can be queued behind a frozen task's claim.
	 */
	puk_workqueue =
		alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, WQ_MAX_ACTIVE);
	if (!puk_workqueue)
		return -ENOMEM;

	err = alloc_chrdev_region(&puk_first_dev, 0, PUK_PORTS_MAX,
				  KBUILD_MODNAME);
	if (err)
		goto destroy_workqueue;

	err = class_register(&puk_class);
	if (err)
		goto unregister_region;

	err = register_pm_notifier(&puk_pm_notifier);
	if (err)
		goto unregister_class;

	err = tty_register_ldisc(&puk_ldisc);
	if (err)
		goto unregister_notifier;
	return 0;

unregister_notifier:
	unregister_pm_notifier(&puk_pm_notifier);
unregister_class:
	class_unregister(&puk_class);
unregister_region:
	unregister_chrdev_region(puk_first_dev, PUK_PORTS_MAX);
destroy_workqueue:
	destroy_workqueue(puk_workqueue);
	return err;
}
module_init(puk_init);

static void __exit puk_exit(void)
{
	tty_unregister_ldisc(&puk_ldisc);
	unregister_pm_notifier(&puk_pm_notifier);
	class_unregister(&puk_class);
	unregister_chrdev_region(puk_first_dev, PUK_PORTS_MAX);
	destroy_workqueue(puk_workqueue);
}
module_exit(puk_exit);

MODULE_DESCRIPTION("Line discipline for TSL and Pico Mega RFID readers");
MODULE_LICENSE("GPL");
MODULE_ALIAS_LDISC(N_DEVELOPMENT);
