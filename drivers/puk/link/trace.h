/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracepoints: every byte in either direction appears in one of them. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM puk

#if !defined(PUK_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define PUK_TRACE_H

#include <linux/minmax.h>
#include <linux/tracepoint.h>

#include <puk/link.h>

/* A longer frame is traced as its start and its true length. */
#define PUK_TRACE_MAX	512

DECLARE_EVENT_CLASS(puk_bytes,
	TP_PROTO(const struct puk_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len),
	TP_STRUCT__entry(
		__field(int, minor)
		__field(u8, protocol)
		__field(u32, length)
		__dynamic_array(u8, data, min_t(size_t, len, PUK_TRACE_MAX))
	),
	TP_fast_assign(
		__entry->minor = link->minor;
		__entry->protocol = link->parser.proto->id;
		__entry->length = len;
		memcpy(__get_dynamic_array(data), bytes,
		       __get_dynamic_array_len(data));
	),
	TP_printk("puk%d: %s", __entry->minor,
		  __print_hex(__get_dynamic_array(data),
			      __get_dynamic_array_len(data)))
);

DEFINE_EVENT(puk_bytes, puk_tx,
	TP_PROTO(const struct puk_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len)
);

DEFINE_EVENT(puk_bytes, puk_rx,
	TP_PROTO(const struct puk_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len)
);

DEFINE_EVENT(puk_bytes, puk_text,
	TP_PROTO(const struct puk_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len)
);

DEFINE_EVENT(puk_bytes, puk_drop,
	TP_PROTO(const struct puk_link *link, const u8 *bytes, size_t len),
	TP_ARGS(link, bytes, len)
);

TRACE_EVENT(puk_result,
	TP_PROTO(const struct puk_link *link, int error, bool fence),
	TP_ARGS(link, error, fence),
	TP_STRUCT__entry(
		__field(int, minor)
		__field(int, error)
		__field(bool, fence)
	),
	TP_fast_assign(
		__entry->minor = link->minor;
		__entry->error = error;
		__entry->fence = fence;
	),
	TP_printk("puk%d: %s %d", __entry->minor,
		  __entry->fence ? "fence" : "request", __entry->error)
);

#endif /* PUK_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
