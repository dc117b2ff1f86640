/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * SPI and I2C over a byte stream, between a test controller and edip-sim.
 *
 *   ->  request, then for each segment: segment, its bytes if BRIDGE_WRITE
 *   <-  reply, then the bytes of every BRIDGE_READ segment
 *
 * A request is one SPI message or one I2C transfer. The reply comes at once:
 * the controller itself waits until wire_ns have passed since it began to send
 * the request. For kernel and user space.
 */
#ifndef EDIP_SIM_BRIDGE_H
#define EDIP_SIM_BRIDGE_H

#include <linux/types.h>

#define BRIDGE_REQUEST_MAGIC	0xb5
#define BRIDGE_REPLY_MAGIC	0x5b

/* The most that may follow a request, and the most that it may read. */
#define BRIDGE_MAX_LENGTH	16384

/* Bits of bridge_request.mode, with the values of the kernel's SPI_* bits. */
#define BRIDGE_CPHA		0x01
#define BRIDGE_CPOL		0x02
#define BRIDGE_CS_HIGH		0x04
#define BRIDGE_LSB_FIRST	0x08

/* Bits of bridge_segment.flags. */
#define BRIDGE_WRITE		0x01	/* SPI shifts out zeros without it */
#define BRIDGE_READ		0x02	/* on I2C, set exactly one of the two */
#define BRIDGE_STOP		0x04	/* I2C: a stop follows; implied at the end */

enum bridge_status {
	BRIDGE_OK,
	BRIDGE_NACK,		/* I2C: nobody acknowledged an address */
	BRIDGE_MALFORMED,
	BRIDGE_NACK_DATA,	/* I2C: a written byte was refused; those before it arrived */
};

/**
 * struct bridge_request - one SPI message or I2C transfer
 * @magic: BRIDGE_REQUEST_MAGIC
 * @tag: any value; the reply repeats it
 * @mode: SPI mode bits; 0 on I2C
 * @reserved: 0
 * @length: bytes that follow, segment headers included
 * @idle_us: how long the bus has been idle, saturating
 */
struct bridge_request {
	__u8 magic;
	__u8 tag;
	__u8 mode;
	__u8 reserved;
	__le16 length;
	__le16 idle_us;
};

/**
 * struct bridge_segment - one spi_transfer or i2c_msg
 * @flags: BRIDGE_WRITE, BRIDGE_READ, BRIDGE_STOP
 * @address: 7-bit I2C address; 0 on SPI
 * @length: bytes to clock; 0 for a bare delay or address
 * @clock_hz: the bus clock
 * @gap_ns: pause between two bytes of this segment
 * @delay_ns: pause after its last byte
 *
 * A run of alike one-byte transfers is best sent as one segment whose @gap_ns
 * and @delay_ns are both their delay.
 */
struct bridge_segment {
	__u8 flags;
	__u8 address;
	__le16 length;
	__le32 clock_hz;
	__le32 gap_ns;
	__le32 delay_ns;
};

/**
 * struct bridge_reply - the outcome of a request
 * @magic: BRIDGE_REPLY_MAGIC
 * @tag: that of the request
 * @status: enum bridge_status
 * @reserved: 0
 * @length: bytes that follow; 0 unless @status is BRIDGE_OK
 * @wire_ns: how long the request occupies the wire, pauses included
 */
struct bridge_reply {
	__u8 magic;
	__u8 tag;
	__u8 status;
	__u8 reserved;
	__le32 length;
	__le32 wire_ns;
};

#endif
