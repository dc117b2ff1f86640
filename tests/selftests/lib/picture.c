// SPDX-License-Identifier: GPL-2.0-only
/* Pictures: what is given to the framebuffer, and what the glass should make of it. */
#include <limits.h>
#include <linux/fb.h>

#include "rig.h"

#define PIXELS		(dut.width * dut.height)
#define PPM_REQUEST	"screenshot ppm"

/* The sixteen colours that the datasheets name, in their order. */
const __u32 named_colours[16] = {
	0x000000, 0x0000ff, 0xff0000, 0x00ff00, 0xff00ff, 0x00ffff, 0xffff00, 0xffffff,
	0x6f6f6f, 0xff8f00, 0x8f00ff, 0xff008f, 0x00ff8f, 0x8fff00, 0x008fff, 0xafafaf,
};

/* Mounted 90 degrees counter-clockwise, the glass has its top right corner at the top left. */
struct point to_glass(int x, int y)
{
	int right = dut.model->width - 1, bottom = dut.model->height - 1;

	switch (dut.rotation) {
	case 90:
		return (struct point){ right - y, x };
	case 180:
		return (struct point){ right - x, bottom - y };
	case 270:
		return (struct point){ y, bottom - x };
	default:
		return (struct point){ x, y };
	}
}

__u32 *new_picture(__u32 colour)
{
	__u32 *picture = allocate(PIXELS * sizeof(*picture));

	if (colour)
		fill(picture, (struct box){ 0, 0, dut.width, dut.height }, colour);
	return picture;
}

void fill(__u32 *picture, struct box box, __u32 colour)
{
	for (int y = box.y; y < box.y + box.height; y++)
		for (int x = box.x; x < box.x + box.width; x++)
			picture[y * dut.width + x] = colour;
}

/* One that shows the same whatever lies beside it. */
static __u32 sure_colour(unsigned int number)
{
	if (dut.model->depth == 1)
		return number % 2 ? WHITE : BLACK;
	return named_colours[number % 8];
}

/* Only the TFTs get any colour: elsewhere rounding could decide one that is on a boundary. */
void fill_noise(__u32 *picture, struct box box, unsigned int seed)
{
	for (int y = box.y; y < box.y + box.height; y++) {
		for (int x = box.x; x < box.x + box.width; x++) {
			__u32 random = rand_r(&seed) & WHITE;

			picture[y * dut.width + x] = dut.model->depth == 16 ? random :
						     sure_colour(random);
		}
	}
}

__u32 *test_card(unsigned int seed)
{
	__u32 *picture = new_picture(BLACK);

	for (int i = 1; i < 8; i++)
		fill(picture, (struct box){ 7 * i, 4 * i + seed % 8, 6, 20 }, sure_colour(i));
	fill(picture, (struct box){ 0, 0, 3, 1 }, WHITE);
	fill(picture, (struct box){ dut.width - 1, dut.height - 5, 1, 5 }, WHITE);
	fill_noise(picture, (struct box){ dut.width - 11, 1, 9, 3 }, seed);
	return picture;
}

__u16 rgb565(__u32 colour)
{
	return (colour >> 8 & 0xf800) | (colour >> 5 & 0x07e0) | (colour >> 3 & 0x001f);
}

static __u32 from_rgb565(__u16 pixel)
{
	__u32 high = (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;

	return high | (high >> 5 & 0x070007) | (high >> 6 & 0x000300);
}

static __u32 nearest_named(__u32 colour)
{
	__u32 nearest = 0;
	int least = INT_MAX;

	for (size_t i = 0; i < ARRAY_SIZE(named_colours); i++) {
		int distance = 0;

		for (int shift = 0; shift < 24; shift += 8) {
			int step = (colour >> shift & 0xff) - (named_colours[i] >> shift & 0xff);

			distance += step * step;
		}
		if (distance < least) {
			least = distance;
			nearest = named_colours[i];
		}
	}
	return nearest;
}

static __u32 as_shown(__u32 colour)
{
	__u8 red = colour >> 16, green = colour >> 8, blue = colour;

	switch (dut.model->depth) {
	case 1:
		return 299 * red + 587 * green + 114 * blue >= 127500 ? WHITE : BLACK;
	case 4:
		/* The KIT's palette has four bits a channel. */
		return (nearest_named(colour) >> 4 & 0x0f0f0f) * 0x11;
	default:
		return from_rgb565(rgb565(colour));
	}
}

__u32 sim_pixel(struct point glass)
{
	char *hex = simctl_output(NULL, "pixel %d %d", glass.x, glass.y);

	if (!hex)
		die("the emulator gives no pixel");
	return strtoul(hex, NULL, 16);
}

__u32 *screenshot(void)
{
	struct point origin = to_glass(0, 0), across = to_glass(1, 0);
	int pitch = dut.model->width, step = across.x - origin.x + (across.y - origin.y) * pitch;
	__u32 *picture = new_picture(BLACK), *to = picture;
	size_t length;
	char *ppm = simctl_output(&length, PPM_REQUEST);

	if (length < 3U * PIXELS)
		die("the emulator gives no picture");
	for (int y = 0; y < dut.height; y++) {
		struct point first = to_glass(0, y);
		__u8 *from = (__u8 *)ppm + length - 3 * (PIXELS - first.y * pitch - first.x);

		for (int x = dut.width; x--; from += 3 * step)
			*to++ = from[0] << 16 | from[1] << 8 | from[2];
	}
	free(ppm);
	return picture;
}

static bool compare(const __u32 *picture, bool explain)
{
	__u32 *seen = screenshot(), colour = BLACK, expected = BLACK;
	int i, pixels = PIXELS;

	for (i = 0; i < pixels; i++) {
		if (picture[i] != colour) {
			colour = picture[i];
			expected = as_shown(colour);
		}
		if (seen[i] != expected)
			break;
	}
	if (i < pixels && explain)
		printf("# pixel %d,%d is %06x; %06x should show as %06x\n", i % dut.width,
		       i / dut.width, seen[i], colour, expected);
	free(seen);
	return i == pixels;
}

bool shows_now(const __u32 *picture)
{
	return compare(picture, false);
}

/* A screenshot is costly, so it is taken only in a pause of the drawing. */
bool shows(const __u32 *picture)
{
	return eventually(sim_get("quiet-ms") >= 10 && shows_now(picture)) ||
	       compare(picture, true);
}

/* The console draws its cursor into the framebuffer, so any program there hides it. */
void hide_cursor(void)
{
	int tty = must_open("/dev/tty1", O_WRONLY);

	dprintf(tty, "\033[?25l");
	close(tty);
}

int open_fbdev(void)
{
	hide_cursor();
	return must_open(child_node("graphics/fb*", "/dev"), O_RDWR);
}

/* In pixels. */
static int fbdev_pitch(int fb)
{
	struct fb_fix_screeninfo fixed;

	if (ioctl(fb, FBIOGET_FSCREENINFO, &fixed))
		die("FBIOGET_FSCREENINFO: %m");
	return fixed.line_length / sizeof(__u16);
}

void write_fbdev(int fb, const __u32 *picture)
{
	int pitch = fbdev_pitch(fb);
	size_t size = pitch * dut.height * sizeof(__u16);
	__u16 *pixels = allocate(size);

	for (int y = 0; y < dut.height; y++)
		for (int x = 0; x < dut.width; x++)
			pixels[y * pitch + x] = rgb565(*picture++);
	lseek(fb, 0, SEEK_SET);
	write_all(fb, pixels, size);
	free(pixels);
}

__u32 *read_fbdev(int fb)
{
	int pitch = fbdev_pitch(fb);
	size_t size = pitch * dut.height * sizeof(__u16);
	__u32 *picture = new_picture(BLACK);
	__u16 *pixels = allocate(size);

	lseek(fb, 0, SEEK_SET);
	read_all(fb, pixels, size);
	for (int y = 0; y < dut.height; y++)
		for (int x = 0; x < dut.width; x++)
			picture[y * dut.width + x] = from_rgb565(pixels[y * pitch + x]);
	free(pixels);
	return picture;
}

void fill_photo(__u32 *picture, struct box box, unsigned int seed)
{
	int phase = 97 * seed;

	for (int y = box.y; y < box.y + box.height; y++) {
		for (int x = box.x; x < box.x + box.width; x++) {
			__u32 colour = 0;

			for (int band = 1; band <= 3; band++) {
				int wave = abs(((phase + x) * band + y * (4 - band)) % 440 - 220);

				colour = colour << 8 | (wave + rand_r(&seed) % 24);
			}
			picture[y * dut.width + x] = colour;
		}
	}
}
