// SPDX-License-Identifier: GPL-2.0-only
/*
 * How soon the glass shows what matters, from the return of write(). Each look at
 * the glass is a question to the emulator, whose time counts against the driver.
 */
#include "bench.h"

#define ROUNDS			10
#define LOOK_US			10000
#define COVER_TARGET_MS		500
#define BUTTON_TARGET_MS	300

static void report_times(const char *name, double *times, int target)
{
	figure(text("%s, median", name), percentile(times, ROUNDS, 50), "ms", 0, NULL, true);
	figure("  worst", times[ROUNDS - 1], "ms", 0, text("at most %d", target),
	       times[ROUNDS - 1] <= target);
}

/* Until the pixel at @x, @y, which is drawn last, has changed. */
static double time_change(int fb, const __u32 *picture, int x, int y)
{
	__u32 before = sim_pixel(to_glass(x, y));
	long long start;

	write_fbdev(fb, picture);
	start = now_us();
	while (sim_pixel(to_glass(x, y)) == before) {
		if (now_us() - start > PATIENCE_MS * 1000LL)
			die("pixel %d,%d does not change", x, y);
		usleep(LOOK_US);
	}

	return (now_us() - start) / 1000.0;
}

void bench_photo(void)
{
	double covers[ROUNDS], buttons[ROUNDS];
	int fb = open_fbdev();

	for (int i = 0; i < ROUNDS; i++) {
		const struct box button = { dut.width * i / 13, dut.height * (i % 4) / 5, 60, 24 };
		__u32 *picture = new_picture(BLACK);

		write_fbdev(fb, picture);
		if (!shows(picture))
			die("the glass does not turn black");

		fill_photo(picture, (struct box){ 0, 0, dut.width, dut.height }, i);
		covers[i] = time_change(fb, picture, dut.width - 1, dut.height - 1);

		/* By then no preview is left to change the pixel. */
		usleep(2000000 + rand() % 200000);
		fill(picture, button, WHITE);
		buttons[i] = time_change(fb, picture, button.x + 59, button.y + 23);
		free(picture);
	}

	report_times("photograph covered", covers, COVER_TARGET_MS);
	report_times("button during it", buttons, BUTTON_TARGET_MS);
	close(fb);
}
