/* SPDX-License-Identifier: GPL-2.0-only */
/* The guest's half of make bench. A wrong or missing answer ends the run. */
#ifndef BENCH_H
#define BENCH_H

#include <libpuk.h>

#include "emu.h"
#include "util.h"

/* A TI HF-I Plus, in which each byte of memory holds its own offset */
#define TAG_ID		0xE007000012345678
#define TAG		"hfi-plus,id=E007000012345678,fill=count"
#define TAG_BLOCKS	64
#define TAG_BLOCK_SIZE	4

/* Who does the work: libpuk and the driver, or one of the two baselines */
enum contender { PUK, RAW, SCRIPT, CONTENDERS };

extern const char *const contender_names[CONTENDERS];

/**
 * struct station - an emulated reader, which the contenders use in turn
 * @emu: the emulator
 * @port: its pty
 * @number: the N of its /dev/pukN
 * @reader: that node, or NULL while the pty is a raw tty
 */
struct station {
	struct emu emu;
	struct port port;
	int number;
	struct libpuk_reader *reader;
};

/** station_start() - start pukemu with @options; @number is the lowest free */
void station_start(struct station *s, int number, speed_t speed,
		   const char *options);

/** station_give() - set the line discipline that @who needs */
void station_give(struct station *s, enum contender who);

/** station_open() - wait for the node, and open it */
struct libpuk_reader *station_open(const struct station *s);

/** station_stop() - end the emulator */
void station_stop(struct station *s);

/** check() - the result of a libpuk call; fail() if it is an error */
int check(int result);

/** check_block() - fail() unless @data is what the tag holds in @block */
void check_block(unsigned int block, const uint8_t *data);

/** read_blocks() - one exchange for @count blocks and their lock status */
void read_blocks(struct station *s, unsigned int count);

/** raw_read_blocks() - the same by the C baseline, on the raw @tty */
void raw_read_blocks(int tty, unsigned int count);

/** raw_dump() - the C baseline's dump: the tag's size, then all blocks */
void raw_dump(int tty);

/** sample() - print a @value of the series that the format names */
void sample(double value, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/** mark() - tell the profile that @exchanges were made from @start until now */
void mark(const char *series, int64_t start, long exchanges);

/** shell() - run @command; fail() unless it succeeds */
void shell(const char *command);

/* The measures. Each takes one sample of each of its series per round. */
void measure_exchange(int rounds);
void measure_sleeps(int rounds);
void measure_dump(int rounds);
void measure_scan(int rounds);
void measure_power_save(int rounds);
void measure_mega(int rounds);
void measure_arrival(int rounds);
void measure_sharing(int rounds);
void measure_readers(int rounds);

#endif
