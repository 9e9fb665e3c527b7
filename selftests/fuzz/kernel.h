/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The little of the kernel that framing and commands use, so that they build
 * unchanged in user space. Included before every file here; the kernel headers
 * that user space lacks are empty.
 */
#ifndef FUZZ_KERNEL_H
#define FUZZ_KERNEL_H

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#define U8_MAX			UINT8_MAX
#define U32_MAX			UINT32_MAX
#define BIT(n)			(1UL << (n))
#define GENMASK_ULL(high, low)	((~0ULL >> (63 - (high))) & (~0ULL << (low)))
#define GENMASK			GENMASK_ULL
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(n, parser)	(((n) + (parser) - 1) / (parser))
#define sizeof_field(type, f)	sizeof(((type *)0)->f)
#define min(a, b)		((a) < (b) ? (a) : (b))
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define fallthrough		__attribute__((__fallthrough__))

#define cpu_to_le64		htole64
#define le64_to_cpu		le64toh
#define cpu_to_be64		htobe64
#define be64_to_cpu		be64toh

static inline u16 get_unaligned_le16(const u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline void put_unaligned_le16(u16 value, u8 *bytes)
{
	bytes[0] = value;
	bytes[1] = value >> 8;
}

static inline u32 get_unaligned_be32(const u8 *bytes)
{
	return (u32)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static inline void put_unaligned_le32(u32 value, u8 *bytes)
{
	put_unaligned_le16(value, bytes);
	put_unaligned_le16(value >> 16, bytes + 2);
}

static inline const void *memchr_inv(const u8 *bytes, int value, size_t len)
{
	for (; len; len--, bytes++)
		if (*bytes != value)
			return bytes;
	return NULL;
}

#endif
