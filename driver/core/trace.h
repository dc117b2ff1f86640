/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM edip

#if !defined(EDIP_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define EDIP_TRACE_H

#include <linux/tracepoint.h>

#include "engine/engine.h"

TRACE_DEFINE_ENUM(EDIP_ANSWER_GOOD);
TRACE_DEFINE_ENUM(EDIP_ANSWER_NAK);
TRACE_DEFINE_ENUM(EDIP_ANSWER_GARBLED);
TRACE_DEFINE_ENUM(EDIP_ANSWER_ACK_ONLY);
TRACE_DEFINE_ENUM(EDIP_ANSWER_NONE);
TRACE_DEFINE_ENUM(EDIP_ANSWER_BUSY);
TRACE_DEFINE_ENUM(EDIP_UNCERTAIN);
TRACE_DEFINE_ENUM(EDIP_RESYNCS);
TRACE_DEFINE_ENUM(EDIP_RESETS);
TRACE_DEFINE_ENUM(EDIP_DISCONNECTS);

#define edip_show_answer(answer)					\
	__print_symbolic(answer,					\
			 { EDIP_ANSWER_GOOD, "ok" },			\
			 { EDIP_ANSWER_NAK, "nak" },			\
			 { EDIP_ANSWER_GARBLED, "garbled" },		\
			 { EDIP_ANSWER_ACK_ONLY, "no-reply" },		\
			 { EDIP_ANSWER_NONE, "timeout" },		\
			 { EDIP_ANSWER_BUSY, "busy" })

TRACE_EVENT(edip_packet,
	    TP_PROTO(int id, u8 start, const u8 *payload, size_t len, enum edip_answer answer),
	    TP_ARGS(id, start, payload, len, answer),
	    TP_STRUCT__entry(__field(int, id)
			     __field(u8, start)
			     __field(u8, len)
			     __field(u8, answer)
			     __dynamic_array(u8, payload, len)),
	    TP_fast_assign(__entry->id = id;
			   __entry->start = start;
			   __entry->len = len;
			   __entry->answer = answer;
			   memcpy(__get_dynamic_array(payload), payload, len);),
	    TP_printk("edip%d DC%u len=%u %s: %s", __entry->id, __entry->start & 0xf,
		      __entry->len, edip_show_answer(__entry->answer),
		      __print_hex(__get_dynamic_array(payload), __entry->len))
);

/* what is a DC2 request's letter, or C for commands. */
TRACE_EVENT(edip_retry,
	    TP_PROTO(int id, u8 what, enum edip_answer after),
	    TP_ARGS(id, what, after),
	    TP_STRUCT__entry(__field(int, id)
			     __field(u8, what)
			     __field(u8, after)),
	    TP_fast_assign(__entry->id = id;
			   __entry->what = what;
			   __entry->after = after;),
	    TP_printk("edip%d %c after %s", __entry->id, __entry->what,
		      edip_show_answer(__entry->after))
);

TRACE_EVENT(edip_recovery,
	    TP_PROTO(int id, enum edip_counter cause),
	    TP_ARGS(id, cause),
	    TP_STRUCT__entry(__field(int, id)
			     __field(u8, cause)),
	    TP_fast_assign(__entry->id = id;
			   __entry->cause = cause;),
	    TP_printk("edip%d %s", __entry->id,
		      __print_symbolic(__entry->cause,
				       { EDIP_UNCERTAIN, "uncertain" },
				       { EDIP_RESYNCS, "resync" },
				       { EDIP_RESETS, "reset" },
				       { EDIP_DISCONNECTS, "disconnect" }))
);

#endif /* EDIP_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH core
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
