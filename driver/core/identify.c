// SPDX-License-Identifier: GPL-2.0-only
/* Learns what the display is, and what its firmware can do. */

#include <linux/ctype.h>

#include "core.h"

/* In the reply to ESC S I: '+' or '-' for each axis of the touch panel. */
#define EDIP_INFO_TOUCH_AT	6

/* Returns tenths: 16 for "V1.6". One that cannot be read is taken to be recent. */
static unsigned int edip_firmware_number(const char *version)
{
	const char *at;

	for (at = strchr(version, 'V'); at; at = strchr(at + 1, 'V')) {
		if (isdigit(at[1]) && at[2] == '.' && isdigit(at[3]))
			return (at[1] - '0') * 10 + at[3] - '0';
	}

	return EDIP_NEVER - 1;
}

static int edip_read_version(struct edip *edip)
{
	char *version = edip->info.firmware;
	const struct edip_model *found;
	int len, i;

	len = edip_query(edip, "SV", 2, EDIP_RECORD_VERSION, version,
			 sizeof(edip->info.firmware) - 1);
	if (len < 0)
		return dev_err_probe(edip->dev, len, "cannot read the firmware version\n");

	/* It goes into the log and sysfs. */
	for (i = 0; version[i]; i++) {
		if (!isascii(version[i]) || !isprint(version[i]))
			version[i] = '?';
	}

	/* Of a KIT's version, only the first two letters are documented. */
	found = edip_model_by_version(version);
	if (found != edip->model && (found || edip_has(edip, EDIP_HAS_PACKETS)))
		return dev_err_probe(edip->dev, -ENODEV,
				     "wrong model: declared as %s, but the display is \"%s\"\n",
				     edip->model->name, version);

	return 0;
}

static int edip_detect_touch(struct edip *edip, unsigned int firmware)
{
	u8 reply[EDIP_INFO_TOUCH_AT + 2] = { };
	int ret;

	if (firmware >= edip->model->info_since) {
		ret = edip_query(edip, "SI", 2, EDIP_RECORD_INFO, reply, sizeof(reply));
		if (ret < 0)
			return dev_err_probe(edip->dev, ret, "cannot read system information\n");
	}

	/* A display that cannot say is given the benefit of the doubt. */
	if (reply[EDIP_INFO_TOUCH_AT] != '-' || reply[EDIP_INFO_TOUCH_AT + 1] != '-')
		edip->info.flags |= EDIP_INFO_TOUCH;

	return 0;
}

int edip_identify(struct edip *edip)
{
	const struct edip_model *model = edip->model;
	struct edip_link *link = &edip->link;
	unsigned int firmware;
	int ret;

	ret = edip_read_version(edip);
	if (ret)
		return ret;

	firmware = edip_firmware_number(edip->info.firmware);
	if (edip->config.chain_lines && firmware < model->chain_since)
		return dev_err_probe(edip->dev, -EINVAL, "shift registers need firmware V%u.%u\n",
				     model->chain_since / 10, model->chain_since % 10);

	scoped_guard(mutex, &edip->io_lock) {
		if (firmware >= model->outputs_since)
			edip->info.outputs = link->port->bus == EDIP_BUS_SPI ? model->spi_outputs :
									       model->outputs;
		if (edip_has(edip, EDIP_HAS_PACKETS))
			edip_small_identify(link, model->max_packet,
					    firmware >= model->settings_query_since);
		link->identified = true;
	}

	return edip_detect_touch(edip, firmware);
}
