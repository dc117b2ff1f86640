// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fbN. Every picture is compared with the glass pixel for pixel, rotation included. */
#include <linux/fb.h>

#include "suite.h"

#define PARAMETERS	"/sys/module/edip/parameters"

/* Each test starts with a test card on the glass. */
FIXTURE(fbdev) {
	int fb;
	__u32 *picture;
	char *plain;
};

static bool show(int fb, const __u32 *picture)
{
	write_fbdev(fb, picture);
	return shows(picture);
}

FIXTURE_SETUP(fbdev)
{
	if (!dut.framebuffer)
		SKIP(return, "framebuffer=0");
	self->plain = read_text(PARAMETERS, "plain_pictures");
	self->fb = open_fbdev();
	self->picture = test_card(getpid());
	/* Over the last test's card, the glass would look right before the frame has ended. */
	ASSERT_TRUE(show(self->fb, new_picture(WHITE)));
	ASSERT_TRUE(show(self->fb, self->picture));
}

FIXTURE_TEARDOWN(fbdev)
{
	sim("ledger off");
	try_store(PARAMETERS, "plain_pictures", self->plain);
}

/* A patch that is dear to send, and fits on every glass. */
static void add_patch(__u32 *picture, int y)
{
	fill_noise(picture, (struct box){ 8, y, dut.model->depth == 4 ? 16 : 40, 24 }, 1);
}

TEST_F(fbdev, mmap)
{
	struct fb_var_screeninfo screen;
	struct fb_fix_screeninfo fixed;
	__u16 *pixels;

	ASSERT_EQ(0, ioctl(self->fb, FBIOGET_VSCREENINFO, &screen));
	ASSERT_EQ(0, ioctl(self->fb, FBIOGET_FSCREENINFO, &fixed));
	ASSERT_EQ(dut.width, screen.xres);
	ASSERT_EQ(dut.height, screen.yres);
	ASSERT_EQ(16, screen.bits_per_pixel);
	pixels = mmap(NULL, fixed.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, self->fb, 0);
	ASSERT_NE(MAP_FAILED, pixels);

	/* Twice, since a page has to be noticed again after it was sent. */
	for (int x = 1; x <= 2; x++) {
		for (int y = 0; y < dut.height; y++) {
			pixels[y * fixed.line_length / 2 + x] = rgb565(WHITE);
			self->picture[y * dut.width + x] = WHITE;
		}
		EXPECT_TRUE(shows(self->picture));
	}
}

TEST_F(fbdev, only_what_changed_is_sent)
{
	long long before;
	char *commands;

	ledger_start();
	write_fbdev(self->fb, self->picture);
	ASSERT_EQ(0, simctl_settle(100));
	commands = ledger("cmd");
	EXPECT_EQ(count_of(commands, "cmd SB"), count_of(commands, "\n"))
		TH_LOG("for the same frame: %s", commands);

	before = sim_get("payload-in");
	self->picture[60 * dut.width + 60] = WHITE;
	ASSERT_TRUE(show(self->fb, self->picture));
	EXPECT_GT(100, sim_get("payload-in") - before);
}

/* Up is safe for any copy; down overlaps the wrong way for a naive one. */
TEST_F(fbdev, what_moves_is_copied)
{
	const int places[] = { 20, 15, 22 };

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		__u32 *picture = new_picture(BLACK);
		char *commands;

		add_patch(picture, places[i]);
		ledger_start();
		ASSERT_TRUE(show(self->fb, picture));
		commands = ledger("cmd");
		if (i && *self->plain == 'N')
			EXPECT_TRUE(strstr(commands, "cmd RC") || strstr(commands, "cmd CK"));
	}
}

TEST_F(fbdev, plain_pictures_leave_out_the_inferred)
{
	const char *const settings[] = { "overlap", "g16-rle", "g16-transparency" };
	const char *const broken[] = { "no-copy", "0", "0" };
	char *saved[ARRAY_SIZE(settings)];

	ASSERT_EQ(0, try_store(PARAMETERS, "plain_pictures", "Y"));
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		saved[i] = sim_setting(settings[i]);
		sim("set %s=%s", settings[i], broken[i]);
	}
	for (int y = 20; y <= 22; y += 2) {
		add_patch(self->picture, y);
		EXPECT_TRUE(show(self->fb, self->picture));
	}
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		sim("set %s=%s", settings[i], saved[i]);
}

/* Starts something that takes seconds on a black glass, and returns once it is on the wire. */
static __u32 *start_slow_picture(int fb)
{
	__u32 *picture = new_picture(BLACK);
	long long before;

	if (!show(fb, picture))
		die("the glass does not turn black");
	if (dut.model->depth == 16)
		fill_photo(picture, (struct box){ 8, 40, 200, 96 }, 1);
	else
		fill_noise(picture, (struct box){ 8, 40, 80, 64 }, 1);

	ledger_start();
	before = sim_get("payload-in");
	write_fbdev(fb, picture);
	if (!eventually(sim_get("payload-in") > before + 500))
		die("the picture does not start");
	return picture;
}

TEST_F(fbdev, button_overtakes_a_slow_picture)
{
	const struct box button = { 11, 5, 40, 20 };
	struct point a = to_glass(button.x, button.y);
	struct point b = to_glass(button.x + button.width - 1, button.y + button.height - 1);
	char *commands, *found;
	__u32 *picture;

	if (dut.model->depth == 1 || *self->plain != 'N')
		SKIP(return, "needs fills, and a glass on which a picture takes seconds");

	picture = start_slow_picture(self->fb);
	fill(picture, button, WHITE);
	ASSERT_TRUE(show(self->fb, picture));

	commands = ledger("cmd");
	found = strstr(commands, text(" %d %d %d %d", MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x),
				      MAX(a.y, b.y)));
	ASSERT_NE(NULL, found);
	EXPECT_LT(count_of(commands, "\n") / 8, count_of(found, "\n"));
}

/* Raw commands in between have a zoom of their own, and get it back each time. */
TEST_F(fbdev, photograph_comes_coarse_and_then_exact)
{
	char *commands, *first, *zoom = "";
	__u32 *picture;

	if (dut.model->depth != 16 || *self->plain != 'N')
		SKIP(return, "needs a TFT's zoom");

	picture = start_slow_picture(self->fb);
	run("#UZ3,3,");
	EXPECT_TRUE(shows(picture));

	commands = ledger("cmd U");
	first = strstr(commands, "cmd UL");
	ASSERT_NE(NULL, first);
	for (char *at = commands; (at = strstr(at, "cmd UZ")) && at < first; at++)
		zoom = at;
	EXPECT_TRUE(!strncmp(zoom, "cmd UZ 8", 8) || !strncmp(zoom, "cmd UZ 4", 8));

	run("#GP0,0,");
	EXPECT_EQ(1, count_of(ledger("cmd UZ"), "cmd UZ 3 3"));
	run("#UZ1,1,");
}

TEST_F(fbdev, blanking_switches_the_backlight_off)
{
	store(dut.backlight, "brightness", dut.model->max_brightness / 2);
	ASSERT_EQ(0, ioctl(self->fb, FBIOBLANK, FB_BLANK_POWERDOWN));
	EXPECT_TRUE(sim_reaches("backlight", 0));
	ASSERT_EQ(0, ioctl(self->fb, FBIOBLANK, FB_BLANK_UNBLANK));
	EXPECT_TRUE(sim_reaches("backlight", 50));
	EXPECT_TRUE(show(self->fb, self->picture));
	store(dut.backlight, "brightness", dut.model->max_brightness);
}

TEST_F(fbdev, next_frame_removes_raw_drawing_and_the_terminal)
{
	EXPECT_EQ(0, sim_get("terminal"));
	run("#RS30,30,50,50,#TE#TC1,terminal");
	EXPECT_FALSE(shows_now(self->picture));

	self->picture[0] = BLACK;
	EXPECT_TRUE(show(self->fb, self->picture));
	EXPECT_EQ(0, sim_get("terminal"));

	/* Or any later raw command brings it back, and on mono glass its text too. */
	run("#TC0,#TA");
}

/* Uses the settings for clearing, lines and pictures. */
static __u32 *draw_raw(void)
{
	int fd = open_display(O_WRONLY);
	__u8 picture[128];

	dprintf(fd, "#DL#GD2,40,50,44,");
	if (dut.model->depth != 4)
		write_all(fd, picture, put_picture(picture, 8, 4, BYTES("\0\0\x5a\xc3")) - picture);
	close(fd);
	return screenshot();
}

TEST_F(fbdev, raw_settings_and_frames_keep_apart)
{
	static const char *const settings[][2] = {
		[1] = { "#GZ3,2,#GV3,#UZ2,2,#UV5,", "#GZ1,1,#GV1,#UZ1,1,#UV4," },
		[4] = { "#GZ3,2,#GM3,#FG2,64,#FD6,1,#CN2,", "#GZ1,1,#GM0,#FG7,64,#FD7,0,#CN1," },
		[16] = { "#GZ3,2,#GM3,#FG3,1,#FD7,2,#FU4,5,#UZ2,2,#UT1,#UX1,",
			 "#GZ1,1,#GM0,#FG8,1,#FD8,1,#FU1,8,#UZ1,1,#UT2,#UX0," },
	};
	__u32 *before;

	run("%s", settings[dut.model->depth][0]);
	before = draw_raw();
	EXPECT_TRUE(show(self->fb, self->picture));
	EXPECT_EQ(0, memcmp(before, draw_raw(), dut.width * dut.height * sizeof(*before)));
	run("%s", settings[dut.model->depth][1]);
}

/* The console, cleared, with its cursor blinking quickly in the top left corner. */
FIXTURE(cursor) {
	int fb, tty;
};

/* Holds the cursor in any of the kernel's fonts. */
#define CORNER	32

static int lit_in_the_corner(void)
{
	__u32 *seen = screenshot();
	int lit = 0;

	for (int i = 0; i < CORNER * CORNER; i++)
		lit += seen[i / CORNER * dut.width + i % CORNER] != BLACK;
	free(seen);
	return lit;
}

static bool blinks_in_memory(int fb, int times)
{
	size_t size = CORNER * dut.width * sizeof(__u16);
	char *before = allocate(size), *now = allocate(size);

	while (times--) {
		if (pread(fb, before, size, 0) < 0 ||
		    !eventually(pread(fb, now, size, 0) > 0 && memcmp(before, now, size)))
			return false;
	}
	return true;
}

static bool blinks_on_the_glass(void)
{
	return eventually(!lit_in_the_corner()) && eventually(lit_in_the_corner()) &&
	       eventually(!lit_in_the_corner());
}

/* Repeats fill a packet, so that a blink has time to queue up behind it. */
static void light_the_corner(void)
{
	struct point a = to_glass(0, 0), b = to_glass(CORNER - 1, CORNER - 1);
	char *fill = text("#R%c%d,%d,%d,%d,", dut.positive ? 'L' : 'S', MIN(a.x, b.x),
			  MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y));
	char *commands = "";

	for (size_t i = MAX(dut.model->packet / strlen(fill), 2) - 1; i; i--)
		commands = text("%s%s", commands, fill);
	run("%s", commands);
}

FIXTURE_SETUP(cursor)
{
	if (!dut.framebuffer || dut.index)
		SKIP(return, "the console is not on this display");
	self->fb = open_fbdev();
	self->tty = must_open("/dev/tty1", O_WRONLY);
	dprintf(self->tty, "\033c\033[?25h\033[16;50]");
	ASSERT_TRUE(blinks_on_the_glass());
}

FIXTURE_TEARDOWN(cursor)
{
	if (self->tty)
		dprintf(self->tty, "\033c\033[?25l");
}

TEST_F(cursor, leaves_raw_drawing_alone)
{
	/* Each round meets the blinking at another moment. */
	for (int round = 0; round < 6; round++) {
		/* Only a lit corner can show when the output has arrived. */
		if (round) {
			dprintf(self->tty, " \b");
			ASSERT_TRUE(eventually(!lit_in_the_corner()));
		}
		light_the_corner();
		ASSERT_TRUE(blinks_in_memory(self->fb, 2));
		drain();
		ASSERT_EQ(CORNER * CORNER, lit_in_the_corner());
	}

	dprintf(self->tty, "\033[?25l\033[C\033[?25h");
	ASSERT_TRUE(blinks_in_memory(self->fb, 4));
	drain();
	EXPECT_EQ(CORNER * CORNER, lit_in_the_corner());
}

TEST_F(cursor, comes_back_with_output_or_a_frame)
{
	/* Each leaves the cursor where it was, and the screen black. */
	const char *const outputs[] = { " \b", "\033[X" };
	__u16 *pixels = mmap(NULL, getpagesize(), PROT_WRITE, MAP_SHARED, self->fb, 0);

	for (size_t i = 0; i < ARRAY_SIZE(outputs); i++) {
		light_the_corner();
		dprintf(self->tty, "%s", outputs[i]);
		ASSERT_TRUE(blinks_on_the_glass());
	}

	light_the_corner();
	ASSERT_EQ(2, pwrite(self->fb, "\0", 2, 0));
	ASSERT_TRUE(blinks_on_the_glass());

	ASSERT_NE(MAP_FAILED, pixels);
	light_the_corner();
	pixels[0] = 0;
	ASSERT_TRUE(blinks_on_the_glass());
}

/* Whether neighbours differ on the glass wherever they do in the picture. */
static bool shows_every_edge(const __u32 *picture)
{
	__u32 *seen = screenshot();
	int lost = 0, width = dut.width;

	for (int i = width; i < width * dut.height; i++) {
		lost += i % width && picture[i] != picture[i - 1] && seen[i] == seen[i - 1];
		lost += picture[i] != picture[i - width] && seen[i] == seen[i - width];
	}
	free(seen);
	return !lost;
}

/* Escape sequences cannot choose the upper eight backgrounds; /dev/vcsa1 can. */
TEST(console_is_legible_in_every_pair_of_colours)
{
	struct { __u8 rows, columns, x, y, cells[4096][2]; } screen;
	int vcsa, fb, cells;

	if (!dut.framebuffer || dut.index || dut.model->depth == 16)
		SKIP(return, "needs the console on glass with few colours");
	dprintf(must_open("/dev/tty1", O_WRONLY), "\033c\033[?25l");
	vcsa = must_open("/dev/vcsa1", O_RDWR);
	fb = open_fbdev();
	read_all(vcsa, &screen, 4);
	cells = screen.rows * screen.columns;

	for (int ground = 0; ground < 16; ground++) {
		__u32 *picture;

		/* Letters of two colours must not touch, since mono glass has no third. */
		for (int i = 0, ink = 0; i < cells; i++) {
			bool letter = ink < 16 && !(i % 2) && !(i / screen.columns % 2);

			screen.cells[i][0] = letter ? '!' + (16 * ground + ink) % 94 : ' ';
			screen.cells[i][1] = ground << 4 | (letter ? ink++ : 0);
		}
		ASSERT_EQ(2 * cells, pwrite(vcsa, screen.cells, 2 * cells, 4));
		picture = read_fbdev(fb);
		ASSERT_NE(0, memcmp(picture, picture + 1, 16 * dut.width * sizeof(*picture)));
		ASSERT_TRUE(eventually(sim_get("quiet-ms") >= 10 && shows_every_edge(picture)))
			TH_LOG("on background %d", ground);
	}
	dprintf(must_open("/dev/tty1", O_WRONLY), "\033c\033[?25l");
}

TEST(glass_is_left_alone_without_the_framebuffer)
{
	char *device = bound_device();
	__u32 *before;

	if (dut.framebuffer || !strcmp(dut.bus, "usb"))
		SKIP(return, "needs framebuffer=0 and a device tree");
	run("#DL#RS3,4,20,30,#TEterminal");
	before = screenshot();
	set_bound(device, false);
	set_bound(device, true);
	ASSERT_TRUE(eventually(!access(dut.node, F_OK)));
	drain();
	EXPECT_EQ(0, memcmp(before, screenshot(), dut.width * dut.height * sizeof(*before)));
}
