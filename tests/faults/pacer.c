// SPDX-License-Identifier: GPL-2.0-only
/* A process for each way of waiting for a vertical blank. It dies of any error. */
#include <linux/fb.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "faults.h"

#define MODE_HZ		60
#define WATCHED_BLANKS	12

/* To the framebuffer that is shown already. */
static void flip_page(int card)
{
	drmModeRes *resources = drmModeGetResources(card);
	drmModeCrtc *crtc = resources ? drmModeGetCrtc(card, resources->crtcs[0]) : NULL;
	struct drm_event_vblank event;

	if (!crtc ||
	    drmModePageFlip(card, crtc->crtc_id, crtc->buffer_id, DRM_MODE_PAGE_FLIP_EVENT, NULL))
		die("cannot flip: %m");
	read_all(card, &event, sizeof(event));
	drmModeFreeCrtc(crtc);
	drmModeFreeResources(resources);
}

/* The freezer interrupts it. drmWaitVBlank() would give up a second later. */
static void wait_vblank(int card)
{
	drmVBlank blank = { .request = { DRM_VBLANK_RELATIVE, 1 } };

	if (drmIoctl(card, DRM_IOCTL_WAIT_VBLANK, &blank))
		die("WAIT_VBLANK: %m");
}

static void wait_for_vsync(int fb)
{
	if (ioctl(fb, FBIO_WAITFORVSYNC, &(__u32){ 0 }))
		die("FBIO_WAITFORVSYNC: %m");
}

static long blanks_of(const struct pacer *pacer)
{
	return __atomic_load_n(pacer->blanks, __ATOMIC_RELAXED);
}

struct pacer start_pacer(enum pace pace)
{
	static void (*const await_blank[])(int fd) = {
		[PACE_BY_FLIPS] = flip_page,
		[PACE_BY_WAIT_VBLANK] = wait_vblank,
		[PACE_BY_FBDEV] = wait_for_vsync,
	};
	struct pacer pacer;

	pacer.blanks = mmap(NULL, sizeof(*pacer.blanks), PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (pacer.blanks == MAP_FAILED)
		die("mmap: %m");

	pacer.pid = spawn();
	if (!pacer.pid) {
		int fd = pace == PACE_BY_FBDEV ? open_fbdev() :
			 must_open(child_node("drm/card*", "/dev/dri"), O_RDWR);

		for (;;) {
			await_blank[pace](fd);
			__atomic_add_fetch(pacer.blanks, 1, __ATOMIC_RELAXED);
		}
	}

	if (!eventually(blanks_of(&pacer)))
		die("no blank comes");
	return pacer;
}

/* One blank may have come but not been counted yet, and the timer of one more may be late. */
bool keeps_pace(const struct pacer *pacer)
{
	long long start = now_us();
	long before = blanks_of(pacer);

	return eventually(blanks_of(pacer) >= before + WATCHED_BLANKS) &&
	       now_us() - start >= (WATCHED_BLANKS - 3) * 1000000LL / MODE_HZ;
}
