// SPDX-License-Identifier: GPL-2.0-only
/* The event loop, on epoll and one timerfd. */
#include <signal.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "util/loop.h"

u64 now;

static int epoll_fd;
static struct timer *timers;
static u64 alarm_due;
static sigset_t while_waiting;
static volatile sig_atomic_t stopped;

static void read_clock(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	now = time.tv_sec * SECOND + time.tv_nsec;
}

static void run_timers(struct source *source UNUSED)
{
	alarm_due = 0;
	for (struct timer *timer = timers; timer; timer = timer->next) {
		if (timer->due && timer->due <= now) {
			timer->due = 0;
			timer->expired();
		}
	}
}

static struct source timer_source = { .ready = run_timers };

static void set_alarm(void)
{
	struct itimerspec when = {};
	u64 due = 0;

	for (struct timer *timer = timers; timer; timer = timer->next)
		if (timer->due && (!due || timer->due < due))
			due = timer->due;
	if (due == alarm_due)
		return;

	alarm_due = due;
	when.it_value.tv_sec = due / SECOND;
	when.it_value.tv_nsec = due % SECOND;
	timerfd_settime(timer_source.fd, TFD_TIMER_ABSTIME, &when, NULL);
}

void timer_set(struct timer *timer, u64 due)
{
	timer->due = due;
	if (!timer->listed) {
		timer->listed = true;
		timer->next = timers;
		timers = timer;
	}
}

int source_open(struct source *source, int fd)
{
	struct epoll_event event = {
		.events = EPOLLIN | EPOLLET,
		.data.ptr = source,
	};

	source->fd = fd;
	if (fd >= 0 && !epoll_ctl(epoll_fd, EPOLL_CTL_ADD, fd, &event))
		return 0;
	fail("cannot watch a descriptor: %m");
	source_close(source);
	return -1;
}

void source_close(struct source *source)
{
	if (source->fd < 0)
		return;
	epoll_ctl(epoll_fd, EPOLL_CTL_DEL, source->fd, NULL);
	close(source->fd);
	source->fd = -1;
}

void loop_stop(void)
{
	stopped = true;
}

static void on_signal(int number UNUSED)
{
	stopped = true;
}

int loop_init(void)
{
	static const int stop_signals[] = { SIGTERM, SIGINT, SIGHUP };
	sigset_t blocked;

	sigemptyset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		sigaddset(&blocked, stop_signals[i]);
		signal(stop_signals[i], on_signal);
	}
	sigprocmask(SIG_BLOCK, &blocked, NULL);
	sigemptyset(&while_waiting);
	signal(SIGPIPE, SIG_IGN);

	read_clock();
	epoll_fd = epoll_create1(0);
	return source_open(&timer_source, timerfd_create(CLOCK_MONOTONIC, 0));
}

void loop_run(void)
{
	while (!stopped) {
		struct epoll_event event;
		struct source *source;

		/* One at a time, so a handler may free any other source. */
		set_alarm();
		if (epoll_pwait(epoll_fd, &event, 1, -1, &while_waiting) != 1)
			continue;
		read_clock();
		source = event.data.ptr;
		source->ready(source);
	}
}
