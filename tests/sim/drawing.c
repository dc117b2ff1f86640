// SPDX-License-Identifier: GPL-2.0-only
/* What commands put on the glass. */
#include "bench.h"

#define SHARED_G16	"../../../shared/g16/"
#define WHITE		0xffff
#define BLUE		0x001f
#define RED		0xf800

/* One picture at 0,0. @format is the four bytes from the depth on. */
static void g16(const char *format, int width, int height, bool rle, const u8 *palette_and_data,
		size_t length)
{
	size_t palette = format[0] == 4 || format[0] == 8 ? 2 * format[3] : 0;
	size_t offset = 30 + palette;

	run(BYTES(E "UL\0\0\0\0G16"));
	run((const u8 *)format, 4);
	run((u8[]){ 0, 3, 0, 0, width, width >> 8, height, 0 }, 8);
	run(palette_and_data, palette);
	run((u8[]){ width, width >> 8, height, 0, offset, 0, 0, rle << 7 }, 8);
	run(palette_and_data + palette, length - palette);
	CHECK(parser_idle(display->parser));
}

static void start_blank(const char *model, const char *settings)
{
	start(model, settings);
	run(BYTES("#TA"));
}

static int count_pixels(int value)
{
	const u16 *pixels = glass_pixels(display);
	int count = 0;

	for (int i = 0; i < display->model->width * display->model->height; i++)
		count += pixels[i] == value;
	return count;
}

static void fills_and_palette(void)
{
	start_blank("ediptft43", "");
	run(BYTES("#DF2,#FP17,8,4,8,#RF10,20,12,21,17,#RI0,0,0,0,"));
	CHECK(pixel(10, 20) == 0x0821 && count_pixels(0x0821) == 6);
	CHECK(pixel(0, 0) == (BLUE ^ WHITE) && pixel(479, 271) == BLUE);

	start_blank("kit320f", "");
	run(BYTES("#RF0,0,319,0,9,#FP9,1,2,3,"));
	CHECK(count_pixels(9) == 320 && glass_rgb(display, 9) == 0x112233);
}

static void rle_examples(void)
{
	static const u8 bytes[] = {
		0, 0, 0, 0, 0, 0x12, 0x34, 0x56, 0x78, 255, 255, 255, 255, 255, 255, 255,
	};

	start_blank("ediptft43", "");
	g16("\1\0\0\0", 128, 1, true, BYTES("\x84\0\3\x12\x34\x56\x78\x86\xff"));
	for (int x = 0; x < 128; x++)
		CHECK(pixel(x, 0) == (bytes[x / 8] & 0x80 >> x % 8 ? 0 : WHITE));

	g16("\x10\0\0\0", 16, 1, true, BYTES("\x84\0\0\2\x34\x12\x78\x56\xcd\xab\x87\xff\xff"));
	CHECK(pixel(4, 0) == 0 && pixel(5, 0) == 0x1234 && pixel(7, 0) == 0xabcd);
	CHECK(pixel(8, 0) == WHITE && pixel(15, 0) == WHITE);
}

static void draw_two_colours(const char *settings)
{
	start_blank("ediptft32", settings);
	run(BYTES("#DS"));
	g16("\4\1\1\2", 3, 2, false, BYTES("\x1f\0\0\xf8\x01\x00\x10\x10"));
}

static void palette_and_transparency(void)
{
	draw_two_colours("");
	CHECK(pixel(0, 0) == BLUE && pixel(1, 0) == WHITE && pixel(1, 1) == BLUE);
	CHECK(count_pixels(BLUE) == 3 && !count_pixels(RED));
	draw_two_colours("g16-transparency=0");
	CHECK(count_pixels(RED) == 3);
	draw_two_colours("g16-broken-depth=4");
	CHECK(!count_pixels(BLUE));
	draw_two_colours("g16-picture=1");
	CHECK(!count_pixels(BLUE));
}

static void byte_order_zoom_and_angle(void)
{
	start_blank("ediptft43", "g16-big-endian=1");
	run(BYTES("#UZ2,1,#UW1,"));
	g16("\x10\0\0\0", 2, 1, false, BYTES("\0\x1f\xf8\0"));
	CHECK(pixel(0, 0) == RED && pixel(0, 1) == RED && pixel(0, 3) == BLUE && !pixel(1, 0));
}

/* Blue, a hole, blue; under them a hole, blue, a hole. */
static void draw_zoomed(const char *settings, int x, int y)
{
	start_blank("ediptft32", settings);
	run(BYTES("#DS#UZ2,3,"));
	run((u8[]){ ESC, 'U', 'L', x, x >> 8, y, y >> 8 }, 7);
	run(BYTES("G16\4\1\1\2\0\3\0\0\3\0\2\0\x1f\0\0\xf8\3\0\2\0\x22\0\0\0\1\0\x10\x10"));
}

static void zoom_keeps_holes_and_clips(void)
{
	draw_zoomed("", 314, 234);
	for (int y = 0; y < 6; y++)
		for (int x = 0; x < 6; x++)
			CHECK(pixel(314 + x, 234 + y) == ((x / 2 + y / 3) % 2 ? WHITE : BLUE));
	CHECK(count_pixels(BLUE) == 18);

	draw_zoomed("", 315, 235);
	CHECK(violated("6x6 at 315,235 passes the edge") && count_pixels(BLUE) == 6 + 3 + 4);

	draw_zoomed("picture-zoom=0", 314, 234);
	CHECK(count_pixels(BLUE) == 3 && pixel(316, 234) == BLUE && pixel(315, 235) == BLUE);
}

static void graphs_on_the_small_tft(void)
{
	start_blank("ediptft32", "");
	run(BYTES("#ST0,#GS10,10,#GX5,2,10,10,#GY3,1,20,"));
	CHECK(count_pixels(WHITE) == 11 + 3 && pixel(20, 13));
}

static void malformed_pictures(void)
{
	start_blank("ediptft43", "");
	g16("\x10\0\0\0", 2, 1, true, BYTES("\x82\0\0"));
	CHECK(violated("passes the end of the row"));
	g16("\x08\0\0\1", 1, 1, false, BYTES("\0\0\1"));
	CHECK(violated("beyond the palette"));
	g16("\1\0\0\0", 488, 1, true, BYTES("\xbc\0"));
	CHECK(violated("passes the edge"));
	run(BYTES(E "UL\0\0\0\0G16\2\0\0\0\0\3\0\0\1\0\1\0"));
	CHECK(violated("depth"));
	run(BYTES(E "UL\0\0\0\0G16\1\0\0\0\0\3\0\0\1\0\1\0\1\0\1\0\x1f\0\0\0"));
	CHECK(violated("offset 30"));

	start_blank("kit320f", "");
	run(BYTES(E "UL\0\0\0\0"));
	CHECK(violated("BH7"));
}

/* Each holds the ten digits, which must all differ, and ends with its last byte. */
static void real_g16_files(void)
{
	static const char *const paths[] = {
		SHARED_G16 "ZIF70color.G16", SHARED_G16 "ZIF70colorTransparent.G16",
		SHARED_G16 "Arial_Color_0-9.G16",
	};
	static u8 bytes[65536];

	for (size_t i = 0; i < ARRAY_SIZE(paths); i++) {
		FILE *file = fopen(paths[i], "rb");
		u32 hashes[10] = { 0 };
		size_t length;

		if (!file) {
			skip("../shared/g16 is absent");
			return;
		}
		length = fread(bytes, 1, sizeof(bytes), file);
		fclose(file);
		for (int digit = 0; digit < 10; digit++) {
			start_blank("ediptft43", "");
			display->settings.g16_picture = bytes[16] + digit;
			run(bytes, length - 1);
			CHECK(display->count.commands == 1);
			run(bytes + length - 1, 1);
			CHECK(display->count.commands == 2 && count_pixels(0) < 480 * 272 - 200);
			for (int p = 0; p < 480 * 272; p++)
				hashes[digit] = hashes[digit] * 31 + display->canvas.pixels[p];
			for (int other = 0; other < digit; other++)
				CHECK(hashes[other] != hashes[digit]);
		}
	}
}

/* The first and last of three pixels, blue, red and white, as one number. */
static int ends_after(const char *settings, const u8 *copy, size_t length)
{
	start_blank("ediptft43", settings);
	run(BYTES("#RF0,0,0,0,2,#RF1,0,1,0,3,#RF2,0,2,0,8,"));
	run(copy, length);
	return pixel(0, 0) << 8 ^ pixel(2, 0);
}

static void overlapping_copies(void)
{
	CHECK(ends_after("", BYTES("#RC1,0,2,0,0,0,")) == (RED << 8 ^ WHITE));
	CHECK(ends_after("overlap=backward", BYTES("#RC1,0,2,0,0,0,")) ==
	      (WHITE << 8 ^ WHITE));
	CHECK(ends_after("", BYTES("#RC0,0,1,0,1,0,")) == (BLUE << 8 ^ BLUE));
	CHECK(ends_after("overlap=safe", BYTES("#RC0,0,1,0,1,0,")) == (BLUE << 8 ^ RED));
	run(BYTES("#RC0,0,9,9,475,0,"));
	CHECK(violated("a copy of 10x10"));
}

static void blh_and_clipboard(void)
{
	start_blank("edip240", "");
	run(BYTES(E "UL\x08\x01\x09\x02\x80\x80\x40\x00"));
	CHECK(pixel(8, 1) && pixel(16, 1) && pixel(9, 2) && count_pixels(1) == 3);
	run(BYTES("#UH8,1,16,2,"));
	CHECK(sent(BYTES(E "UL\x08\x01\x09\x02\x80\x80\x40\x00")));
	run(BYTES("#CS8,1,16,2,#DS#CK100,100,"));
	CHECK(pixel(100, 100) && !pixel(101, 100) && count_pixels(0) == 15);

	start_blank("edip128", "blh-lsb-first=1 glass=positive");
	run(BYTES(E "UL\0\0\x08\x01\x01"));
	CHECK(pixel(0, 0) && glass_rgb(display, 1) == 0 && glass_rgb(display, 0) == 0xffffff);
}

static void hardcopy_draws_the_same_again(void)
{
	static const char *const requests[] = { "#UH3,4,300,60,", "#UR#UH3,4,300,60," };
	static u16 before[480 * 272];

	for (int i = 0; i < 4; i++) {
		struct buffer file;

		start_blank("ediptft43", i & 2 ? "hardcopy-depth=8" : "");
		run(BYTES("#RF3,4,200,60,3,#ZF6,#ZL10,10,Hardcopy\r"));
		memcpy(before, glass_pixels(display), sizeof(before));
		run((const u8 *)requests[i & 1], strlen(requests[i & 1]));
		file = display->to_send;
		CHECK(i ? file.length < 30 + 298 * 57 * 2 : file.length == 30 + 298 * 57 * 2);
		run(BYTES("#DL"));
		run(buffer_data(&file), file.length);
		CHECK(!memcmp(before, glass_pixels(display), sizeof(before)));
	}
}

static void kit_hardcopy_is_a_bmp(void)
{
	const u8 *file;

	start_blank("kit320f", "");
	run(BYTES("#RF1,239,1,239,2,#UH"));
	file = buffer_data(&display->to_send);
	CHECK(display->to_send.length == 77878 && !memcmp(file, "BM\x36\x30\x01", 5));
	CHECK(file[1078 + 1] == 2 && !memcmp(file + 54 + 2 * 4, "\0\0\xff\0", 4));
}

static void terminal_layers(void)
{
	start("edip240", "");
	CHECK(count_pixels(1) == 16);
	run(BYTES("#TC0,##A#DL"));
	CHECK(count_pixels(1) > 16);
	run(BYTES("#DS#DA"));
	CHECK(count_pixels(1) > 16 && count_pixels(1) < 128);
	run(BYTES("#TA"));
	CHECK(!count_pixels(1));

	start("ediptft43", "");
	run(BYTES("#TC0,A"));
	CHECK(count_pixels(WHITE) > 16);
	run(BYTES("#TP1,17,\n"));
	CHECK(!count_pixels(WHITE));
	run(BYTES("#TAA"));
	CHECK(!count_pixels(WHITE));
}

static void orientation_turns_picture_and_touch(void)
{
	static const int corners[4][2] = { { 0, 0 }, { 0, 271 }, { 479, 271 }, { 479, 0 } };
	static const int dots[4][2] = { { 2, 1 }, { 1, 269 }, { 477, 270 }, { 478, 2 } };

	for (int turn = 0; turn < 4; turn++) {
		start_blank("ediptft43", "");
		run((u8[]){ ESC, 'D', 'O', turn }, 4);
		run(BYTES("#GP0,0,#GP2,1,#AH0,0,271,271,"));
		CHECK(pixel(corners[turn][0], corners[turn][1]));
		CHECK(pixel(dots[turn][0], dots[turn][1]));
		touch_input(display, TOUCH_DOWN, dots[turn][0], dots[turn][1]);
		CHECK(sent(BYTES(E "H\5\1\2\0\1\0")));
	}
}

int main(void)
{
	TEST(fills_and_palette);
	TEST(rle_examples);
	TEST(palette_and_transparency);
	TEST(byte_order_zoom_and_angle);
	TEST(zoom_keeps_holes_and_clips);
	TEST(graphs_on_the_small_tft);
	TEST(malformed_pictures);
	TEST(real_g16_files);
	TEST(overlapping_copies);
	TEST(blh_and_clipboard);
	TEST(hardcopy_draws_the_same_again);
	TEST(kit_hardcopy_is_a_bmp);
	TEST(terminal_layers);
	TEST(orientation_turns_picture_and_touch);
	return finish_tests();
}
