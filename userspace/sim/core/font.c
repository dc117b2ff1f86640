// SPDX-License-Identifier: GPL-2.0-only
#include "font.h"

/*
 * A glyph is a list of strokes, each a list of "xy" points. x runs from 0 to 4.
 * Capitals run from y = 0 to the baseline at 6, small letters start at 2, and
 * descenders reach 8.
 */
static const char *const shapes[] = {
	"", "2024 26", "1011 3031", "1016 3036 0242 0444",
	"4111021333443505 2026", "0010110100 4105 3545463635", "4602011020310405162644", "2021",
	"30121436", "10323416", "2125 0244 0442", "2125 0343",
	"252617", "0343", "26", "4006",
	"103041453616050110", "112026 1636", "01103041420646", "01103041423323 334445361605",
	"3630030444", "400002324345361605", "30200205163645443303", "0040412426",
	"103041423313020110 1304051636454433", "16264441301001021343", "22 25", "22 252617",
	"400346", "0242 0444", "004306", "011030414224 26",
	"361605011030414424222242", "060110304146 0343", "06003041423303 3344453606",
	"4130100105163645",
	"00304145360600", "40000646 0333", "400006 0333", "41301001051636454323",
	"0006 4046 0343", "1030 2026 1636", "2040 3035261605", "0006 40130313 1346",
	"000646", "0600234046", "06004640", "103041453616050110",
	"06003041423303", "103041442616050110 2446", "06003041423303 2346",
	"413010010213334445361605",
	"0040 2026", "000516364540", "0003264340", "0006234640",
	"0046 4006", "0001234140 2326", "004041050646", "30101636",
	"0046", "10303616", "022042", "0747",
	"1021", "12324346160514 1444", "00063645433202", "421203051646",
	"40461605031242", "044443321203051636", "1611203041 0333", "461605031242473818",
	"0006 02324346", "20 122226 1636", "30 223237281807", "0006 32140414 1436",
	"102026 1636", "0602324346 2226", "0602324346", "123243453616050312",
	"08023243453606", "48421203051646", "0206 04223243", "4212031434453606",
	"1015263645 0232", "0205164642", "0204264442", "02051625364542 2325",
	"0246 4206", "02051646 42473818", "02420646", "30212213242536",
	"2027", "10212233242516", "0312233443", "06214606",
};

/* The upper half, as far as it is a letter with an accent: the letter, then the accent. */
static const char accented[][3] = {
	"E-", "u:", "e/", "a^", "a:", "a\\", "a.", "c,", "e^", "e:", "e\\", "i:", "i^", "i\\",
	"A:", "A.", "E/", "a-", "A-", "o^", "o:", "o\\", "u^", "u\\", "y:", "O:", "U:", "c-",
	"L-", "Y-", "B,", "f,", "a/", "i/", "o/", "u/", "n~", "N~",
};

static const char accent_names[] = ":/\\^.,~-";
static const char *const accents[] = {
	"10 30", "2130", "1021", "112031", "20", "2718", "1030", "",
};

static const struct font edip_fonts[] = {
	{ 8, 8, 2, 1, false }, { 4, 6, 1, 1, false }, { 6, 8, 1, 1, false },
	{ 7, 12, 1, 1, false }, { 6, 10, 1, 1, true }, { 9, 14, 2, 1, true },
	{ 17, 30, 3, 3, true }, { 32, 50, 6, 6, true }, { 62, 100, 11, 11, true },
};

static const struct font kit_fonts[] = {
	[1] = { 4, 6, 1, 1, false }, { 5, 6, 1, 1, false }, { 6, 8, 1, 1, false },
	{ 8, 8, 2, 1, false }, { 7, 12, 1, 1, false }, { 8, 16, 2, 1, false },
	[17] = { 7, 12, 1, 1, true }, { 10, 16, 2, 2, true }, { 11, 20, 2, 2, true },
	{ 14, 26, 2, 2, true }, { 16, 28, 3, 3, true }, { 22, 38, 4, 4, true },
	{ 36, 57, 6, 6, true },
};

/* No further fonts are stored, so any other number gives 7x12. */
const struct font *font_find(const struct model *model, int number)
{
	if (model->bit & KIT && number < (int)ARRAY_SIZE(kit_fonts) && kit_fonts[number].width)
		return &kit_fonts[number];
	if (model->bit & MONO && number >= 8)
		return &edip_fonts[0];
	if (model->bit & EDIP && number < (int)ARRAY_SIZE(edip_fonts))
		return &edip_fonts[number];
	return &edip_fonts[3];
}

static int scale(int value, int to, int from)
{
	return (2 * value * to + from) / (2 * from);
}

static int place_x(const struct font *font, int x)
{
	return scale(x, font->width - font->pen_width - MAX(font->width / 7, 1), 4);
}

static int place_y(const struct font *font, int y)
{
	int top = font->height / 10, bottom = font->height - font->pen_height;
	int baseline = bottom - MAX(font->height / 5 - (font->height < 12), 1);

	if (y <= 6)
		return top + scale(y, baseline - top, 6);
	return baseline + (y - 6) * (bottom - baseline) / 2;
}

static void draw_stroke(const struct font *font, struct glyph *glyph, const char *from,
			const char *to)
{
	int x1 = place_x(font, from[0] - '0'), y1 = place_y(font, from[1] - '0');
	int x2 = place_x(font, to[0] - '0'), y2 = place_y(font, to[1] - '0');
	int steps = MAX(MAX(abs(x2 - x1), abs(y2 - y1)), 1);

	for (int i = 0; i <= steps; i++) {
		int x = scale(x1 * (steps - i) + x2 * i, 1, steps);
		int y = scale(y1 * (steps - i) + y2 * i, 1, steps);

		for (int row = 0; row < font->pen_height; row++)
			glyph->rows[y + row] |= ((1ULL << font->pen_width) - 1) << x;
	}
}

static void draw_shape(const struct font *font, struct glyph *glyph, const char *shape)
{
	for (const char *last = shape; *shape; last = shape, shape += 2) {
		if (*shape == ' ')
			last = ++shape;
		draw_stroke(font, glyph, last, shape);
	}
}

static void trim(const struct font *font, struct glyph *glyph)
{
	u64 columns = 0;
	int left;

	for (int y = 0; y < font->height; y++)
		columns |= glyph->rows[y];
	if (!columns) {
		glyph->width = font->width / 2;
		return;
	}
	left = __builtin_ctzll(columns);
	for (int y = 0; y < font->height; y++)
		glyph->rows[y] >>= left;
	glyph->width = 64 - __builtin_clzll(columns) - left + MAX(font->width / 7, 1);
}

void font_render(const struct font *font, u8 character, struct glyph *glyph)
{
	memset(glyph->rows, 0, font->height * sizeof(*glyph->rows));
	glyph->width = font->width;
	glyph->stored = NULL;

	if (character >= ' ' && character < 0x80) {
		draw_shape(font, glyph, shapes[character - ' ']);
	} else if (character >= 0x80 && character < 0x80 + ARRAY_SIZE(accented)) {
		const char *parts = accented[character - 0x80];

		draw_shape(font, glyph, parts[0] == 'i' ? "122226 1636" : shapes[parts[0] - ' ']);
		draw_shape(font, glyph, accents[strchr(accent_names, parts[1]) - accent_names]);
	} else if (character == 0xe1) {
		draw_shape(font, glyph, "070110203132233344453626");	/* sharp s */
	} else if (character == 0xf8) {
		draw_shape(font, glyph, "2031221120");			/* degree */
	} else {
		draw_shape(font, glyph, "0141460601");
	}
	if (font->proportional)
		trim(font, glyph);
}
