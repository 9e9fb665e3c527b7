// SPDX-License-Identifier: GPL-2.0-only
/* A line discipline for serial and Bluetooth RFID readers. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/device.h>
#include <linux/module.h>
#include <linux/suspend.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>

#include <puk/compat.h>
#include <puk/dev.h>

module_param_named(ldisc, puk_ldisc.num, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default 29)");

static int puk_pm_notify(struct notifier_block *block, unsigned long event,
			 void *unused)
{
	bool begins = event == PM_SUSPEND_PREPARE ||
		      event == PM_HIBERNATION_PREPARE ||
		      event == PM_RESTORE_PREPARE;

	puk_io_set_suspending(begins);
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

	err = puk_ports_init();
	if (err)
		return err;

	err = puk_cdev_init();
	if (err)
		goto exit_ports;

	err = class_register(&puk_class);
	if (err)
		goto exit_cdev;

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
exit_cdev:
	puk_cdev_exit();
exit_ports:
	puk_ports_exit();
	return err;
}
module_init(puk_init);

static void __exit puk_exit(void)
{
	tty_unregister_ldisc(&puk_ldisc);
	unregister_pm_notifier(&puk_pm_notifier);
	class_unregister(&puk_class);
	puk_cdev_exit();
	puk_ports_exit();
}
module_exit(puk_exit);

MODULE_DESCRIPTION("Line discipline for TSL and Pico Mega RFID readers");
MODULE_LICENSE("GPL");
MODULE_ALIAS_LDISC(N_DEVELOPMENT);
