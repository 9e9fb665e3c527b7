/* SPDX-License-Identifier: GPL-2.0-only */
/* The guest's half of make bench. A wrong or missing answer ends the run. */
#ifndef BENCH_H
#define BENCH_H

#include <libpuk.h>

#include "emu.h"
#include "util.h"

/* A TI HF-I Plus, in which each byte of memory holds its own offset */
#define TAG_ID		0xE007000012345678
#define BLANK_TAG	"hfi-plus,id=E007000012345678"
#define TAG		BLANK_TAG ",fill=count"
#define TAG_BLOCKS	64
#define TAG_BLOCK_SIZE	4
#define TAG_BYTES	256

/*
 * Who does the work: libpuk and the driver, C on a raw tty, the script that
 * reads block by block, or the script that sends the least bytes
 */
enum contender { PUK, RAW, SCRIPT, LEAN, CONTENDERS };

/* How many of them take part in one measure */
#define RIVALS		3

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

/** take_turn() - give @s to a rival; each goes first and last equally often */
enum contender take_turn(struct station *s, const enum contender rivals[RIVALS],
			 int turn);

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

/** puk_dump() - dump the tag through libpuk, and check the result */
void puk_dump(struct libpuk_reader *reader, bool with_locks);

/** run_script() - have baseline.py do @job; returns the microseconds it took */
int64_t run_script(const struct station *s, enum contender who, const char *job,
		   const char *argument);

/* Does a job once and checks the result. Returns the microseconds it took. */
typedef int64_t (*job_fn)(struct station *s, enum contender who);

/** measure_job() - sample a job that can be done in @least bytes */
void measure_job(struct station *s, const char *name, job_fn run, long least,
		 int rounds);

/** check_memory() - fail() unless the emulator's tag @id holds @memory */
void check_memory(struct station *s, uint64_t id, const uint8_t *memory);

/** sample() - print a @value of the series that the format names */
void sample(double value, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/** mark() - tell the profile that @exchanges were made from @start until now */
void mark(const char *series, int64_t start, long exchanges);

/** shell() - run @command; fail() unless it succeeds */
void shell(const char *command);

/* The measures. Each takes one sample of each of its series per round. */
void measure_dump(int rounds);
void measure_restore(int rounds);
void measure_program(int rounds);
void measure_stocktake(int rounds);
void measure_exchange(int rounds);
void measure_sleeps(int rounds);
void measure_scan(int rounds);
void measure_power_save(int rounds);
void measure_mega(int rounds);
void measure_arrival(int rounds);
void measure_sharing(int rounds);
void measure_readers(int rounds);

#endif
