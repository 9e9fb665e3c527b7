// SPDX-License-Identifier: GPL-2.0-only
/* The line discipline: what the tty core calls. */

#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sizes.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>
#include <linux/uaccess.h>

#include <puk/compat.h>
#include <puk/dev.h>

static void puk_ldisc_set_termios(struct tty_struct *tty,
				  const struct ktermios *old)
{
	puk_port_set_termios(tty->disc_data, tty_get_baud_rate(tty));
}

static int puk_ldisc_open(struct tty_struct *tty)
{
	struct puk_port *port;

	/* TIOCSETD checks nothing, and anyone can make a pty. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!tty->ops->write)
		return -EOPNOTSUPP;

	port = puk_port_open(tty);
	if (IS_ERR(port))
		return PTR_ERR(port);

	tty->disc_data = port;
	tty->receive_room = SZ_64K;
	/* The last discipline may have left echoes queued, or input stopped. */
	tty_driver_flush_buffer(tty);
	tty_unthrottle(tty);
	puk_ldisc_set_termios(tty, NULL);
	return 0;
}

/* The tty core calls no other method during this one, or after it. */
static void puk_ldisc_close(struct tty_struct *tty)
{
	puk_port_close(tty->disc_data);
	tty->disc_data = NULL;
}

/* This can run beside receive_buf, and close follows. */
static void puk_ldisc_hangup(struct tty_struct *tty)
{
	puk_port_hangup(tty->disc_data);

	/*
	 * While a stale ldattach holds the tty, the next open by anyone would
	 * attach this discipline again, to a port whose link is not up.
	 */
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

static void puk_ldisc_receive_buf(struct tty_struct *tty, const u8 *bytes,
				  const puk_tty_flag *flags,
				  puk_tty_count count)
{
	struct puk_port *port = tty->disc_data;

	puk_io_receive(&port->link, bytes, (const u8 *)flags, count);
}

/* This can come from an interrupt, or from inside the write itself. */
static void puk_ldisc_write_wakeup(struct tty_struct *tty)
{
	struct puk_port *port = tty->disc_data;

	puk_io_write_wakeup(&port->link);
}

static int puk_ldisc_set_overrides(struct puk_port *port,
				   const struct puk_overrides __user *uarg)
{
	struct puk_overrides arg;
	int err;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (copy_from_user(&arg, uarg, sizeof(arg)))
		return -EFAULT;

	err = puk_overrides_check(&arg);
	if (err)
		return err;

	arg.hdr = (struct puk_header){ .flags = arg.hdr.flags };
	return puk_port_set_overrides(port, &arg);
}

static int puk_ldisc_get_status(struct puk_port *port,
				struct puk_port_status __user *uarg)
{
	struct puk_port_status status = { };

	puk_port_get_status(port, &status);
	return copy_to_user(uarg, &status, sizeof(status)) ? -EFAULT : 0;
}

static int puk_ldisc_ioctl(struct tty_struct *tty, unsigned int request,
			   unsigned long arg)
{
	void __user *uarg = (void __user *)arg;

	switch (request) {
	case PUK_SET_OVERRIDES:
		return puk_ldisc_set_overrides(tty->disc_data, uarg);
	case PUK_GET_PORT_STATUS:
		return puk_ldisc_get_status(tty->disc_data, uarg);
	default:
		return n_tty_ioctl_helper(tty, request, arg);
	}
}

/* The tty gives no data, but whoever attached it can wait for a hangup. */
static __poll_t puk_ldisc_poll(struct tty_struct *tty, struct file *file,
			       poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);
	if (tty_hung_up_p(file) || test_bit(TTY_OTHER_CLOSED, &tty->flags))
		return EPOLLHUP;
	return 0;
}

struct tty_ldisc_ops puk_ldisc = {
	.owner		= THIS_MODULE,
	.name		= KBUILD_MODNAME,
	.num		= N_DEVELOPMENT,
	.open		= puk_ldisc_open,
	.close		= puk_ldisc_close,
	.hangup		= puk_ldisc_hangup,
	.ioctl		= puk_ldisc_ioctl,
	.poll		= puk_ldisc_poll,
	.set_termios	= puk_ldisc_set_termios,
	.receive_buf	= puk_ldisc_receive_buf,
	.write_wakeup	= puk_ldisc_write_wakeup,
};
