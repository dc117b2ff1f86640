/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells the console's cursor from all else that is drawn through fbdev. */
#ifndef EDIP_CONSOLE_H
#define EDIP_CONSOLE_H

#include <linux/atomic.h>
#include <linux/fb.h>

struct drm_fb_helper;
struct drm_framebuffer;
struct drm_plane_state;

/**
 * struct edip_console - a watch on one fbdev
 * @fb: the framebuffer that it draws in, only to compare with; NULL until the watch begins
 * @helper_ops: the operations that it came with
 * @ops: those that it has now, which pass each call on
 * @cursor_is_next: the next image is the cursor; guarded by the console lock
 * @drawn: more than the cursor has been drawn since the last commit
 *
 * Must last as long as the DRM device.
 */
struct edip_console {
	const struct drm_framebuffer *fb;
	const struct fb_ops *helper_ops;
	struct fb_ops ops;
	bool cursor_is_next;
	atomic_t drawn;
};

void edip_console_watch(struct edip_console *console, struct drm_fb_helper *helper);
bool edip_console_only_cursor(struct edip_console *console, const struct drm_plane_state *state);

#endif /* EDIP_CONSOLE_H */
