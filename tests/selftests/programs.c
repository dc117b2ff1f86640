// SPDX-License-Identifier: GPL-2.0-only
/* Unmodified programs on an eDIPTFT43, judged by screenshots. */
#include "suite.h"

#define PIXELS	(dut.width * dut.height)

static bool same_pixels(const __u32 *a, const __u32 *b, int count)
{
	return !memcmp(a, b, count * sizeof(*a));
}

static int count_colour(const __u32 *picture, int count, __u32 colour)
{
	int found = 0;

	while (count--)
		found += picture[count] == colour;
	return found;
}

/* Waits for the glass to catch up with a program that may still be drawing. */
static __u32 *settled_frame(int fb)
{
	if (!eventually(sim_get("quiet-ms") >= 150 && shows_now(read_fbdev(fb))))
		die("the glass does not show the framebuffer");
	return screenshot();
}

TEST(console_scrolls)
{
	int tty = must_open("/dev/tty1", O_WRONLY), fb = open_fbdev(), line;
	__u32 *before, *after;
	struct winsize size;
	long long bytes;

	ASSERT_EQ(0, ioctl(tty, TIOCGWINSZ, &size));
	line = dut.width * (dut.height / size.ws_row);
	for (int i = 0; i < 2 * size.ws_row; i++)
		dprintf(tty, "\n\033[3%dmLine %d\033[m of the console: %x", 1 + i % 7, i, rand());
	before = settled_frame(fb);
	EXPECT_GT(line - 100, count_colour(before, line, BLACK));

	bytes = sim_get("payload-in");
	dprintf(tty, "\nOne more");
	ASSERT_TRUE(eventually(sim_get("payload-in") > bytes + 50));
	after = settled_frame(fb);
	EXPECT_TRUE(same_pixels(before + line, after, (size.ws_row - 1) * line));
	EXPECT_FALSE(same_pixels(before, after, PIXELS));
	/* Less than two lines at one bit a pixel. */
	EXPECT_GT(2 * line / 8, sim_get("payload-in") - bytes);

	dprintf(tty, "\033c");
	EXPECT_TRUE(shows(new_picture(BLACK)));
}

/* The upper two thirds of the SMPTE pattern, at 75 percent. */
static bool shows_colour_bars(void)
{
	const __u32 bars[] = { 0x808080, 0x808000, 0x008080, 0x008000, 0x800080, 0x800000, 0x80 };
	__u32 *seen = screenshot();
	bool right = true;

	for (int y = 0; y < dut.height * 2 / 3; y++) {
		for (int x = 0; x < dut.width; x++) {
			__u32 bar = bars[x * ARRAY_SIZE(bars) / dut.width];

			right &= (seen[y * dut.width + x] & 0xf8f8f8) == (bar | bar >> 1);
		}
	}
	free(seen);
	return right;
}

TEST(modetest_shows_its_pattern)
{
	const char *const formats[] = { "XR24", "RG16" };
	const char *connector = strchr(basename(child_path("drm/card*/card*-*")), '-') + 1;

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		/* It runs until its input ends. */
		FILE *modetest = popen(text("exec modetest -M edip -s %s:%dx%d@%s >/dev/null",
					    connector, dut.width, dut.height, formats[i]), "we");

		ASSERT_TRUE(modetest);
		EXPECT_TRUE(eventually(shows_colour_bars()));
		EXPECT_EQ(0, pclose(modetest));
		EXPECT_TRUE(shows(read_fbdev(open_fbdev())));
	}
}

TEST(libinput_sees_a_touchscreen)
{
	char *devices = shell("libinput list-devices"), *ours = strstr(devices, "eDIP touchscreen");

	ASSERT_TRUE(ours);
	*(strstr(ours, "\n\n") ?: strchr(ours, 0)) = 0;
	EXPECT_TRUE(strstr(ours, "Capabilities:     touch"))
		TH_LOG("%s", ours);
	/* Its size comes from a whole number of pixels a millimetre. */
	EXPECT_TRUE(strstr(ours, "96x54mm"))
		TH_LOG("%s", ours);
}

/* Qt's calculator, on the whole screen: its number is above row 40. */
#define NUMBER_PIXELS	(40 * dut.width)

/* Qt draws slowly here, and a frame that is half drawn must not be taken for the answer. */
static void type(const char *keys)
{
	/* Five rows of six keys. */
	static const char layout[] = "_____C_789/__456*__123-__0._+=";

	for (; *keys; keys++) {
		int key = strchr(layout, *keys) - layout;

		sim_tap(44 + key % 6 * 78, 62 + key / 6 * 45);
		shell("simctl settle 500");
	}
}

static bool shows_number(const __u32 *picture)
{
	return sim_get("quiet-ms") >= 50 && same_pixels(picture, screenshot(), NUMBER_PIXELS);
}

TEST(qt_calculates_by_touch)
{
	__u32 *zero, *four, *answer;
	int fb = open_fbdev();
	pid_t qt;

	setenv("QT_QPA_PLATFORM", "linuxfb", true);
	setenv("QT_QPA_FB_HIDECURSOR", "1", true);
	setenv("QT_FONT_DPI", "72", true);
	qt = spawn_shell("exec $QT_EXAMPLES/widgets/widgets/calculator/calculator");

	/* Loading Qt may take longer than anything that the driver does. */
	while (!eventually(sim_pixel(to_glass(dut.width - 1, dut.height - 1)) != BLACK))
		ASSERT_EQ(0, waitpid(qt, NULL, WNOHANG));
	zero = settled_frame(fb);

	type("4");
	ASSERT_TRUE(eventually(!same_pixels(zero, four = settled_frame(fb), NUMBER_PIXELS)));
	type("2");
	ASSERT_TRUE(eventually(!same_pixels(four, answer = settled_frame(fb), NUMBER_PIXELS)));
	type("C");
	ASSERT_TRUE(eventually(shows_number(zero)));
	type("6*7=");
	EXPECT_TRUE(eventually(shows_number(answer)));
	stop(qt);
}
