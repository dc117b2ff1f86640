// SPDX-License-Identifier: GPL-2.0-only
/* Pop-up menus, worked by commands or by touch. */
#include "commands.h"

#define MARGIN 2

/* The mono displays keep a menu's background on the one clipboard that they have. */
static struct clipboard *background(struct display *d)
{
	return &d->clipboards[d->model->bit & MONO ? 0 : 2];
}

static int item_height(const struct menu *menu)
{
	return (rect_height(menu->rect) - 2 * MARGIN) / menu->items;
}

static void invert_current(struct display *d)
{
	const struct menu *menu = &d->state.menu;
	struct rect r = rect_inset(menu->rect, MARGIN);

	if (!menu->current)
		return;
	r.y1 += (menu->current - 1) * item_height(menu);
	r.y2 = r.y1 + item_height(menu) - 1;
	canvas_fill(&d->canvas, r, INK_INVERT);
}

static void select_item(struct display *d, int item)
{
	invert_current(d);
	d->state.menu.current = item;
	invert_current(d);
}

static void close_menu(struct display *d)
{
	struct clipboard *saved = background(d);

	if (d->state.menu.items)
		clipboard_paste(d, saved, saved->from.x1, saved->from.y1);
	d->state.menu = (struct menu){ 0 };
}

static struct rect menu_size(const struct display *d, const char *items)
{
	return rect_inset(text_extent(d, &d->state.menu_style, items), -MARGIN);
}

static void open_menu(struct display *d, int x, int y, const char *items)
{
	const struct style *style = &d->state.menu_style;
	struct rect size = menu_size(d, items);
	struct inks inks = style_inks(d, style);
	struct menu *menu = &d->state.menu;

	close_menu(d);
	menu->items = 1;
	for (const char *c = items; *c; c++)
		menu->items += *c == '|' && (c == items || c[-1] != '\\');
	menu->rect = rect_sized(clamp(x, 0, d->canvas.width - rect_width(size)),
				clamp(y, 0, d->canvas.height - rect_height(size)),
				rect_width(size), rect_height(size));

	clipboard_save(d, background(d), menu->rect);
	canvas_fill(&d->canvas, menu->rect, inks.back);
	canvas_outline(&d->canvas, menu->rect, colour_ink(d, style->colour[2]));
	text_draw(d, style, inks, rect_inset(menu->rect, MARGIN), PLACE_LEFT, items);
}

static void open_beside(struct display *d, const struct area *key)
{
	const char *bar = strchr(key->text, '|'), *items = bar ? bar + 1 : "";
	char direction = d->model->bit & MONO ? key->text[0] : 'U';
	struct rect size = menu_size(d, items), r = key->rect;

	if (direction == 'R')
		open_menu(d, r.x2 + 1, r.y1, items);
	else if (direction == 'L')
		open_menu(d, r.x1 - rect_width(size), r.y1, items);
	else if (direction == 'O')
		open_menu(d, r.x1, r.y1 - rect_height(size), items);
	else
		open_menu(d, r.x1, r.y2 + 1, items);
}

void menu_touch(struct display *d, const struct area *area, enum touch_action action, int x, int y)
{
	struct menu *menu = &d->state.menu;
	struct rect inside = rect_inset(menu->rect, MARGIN);
	u8 code;

	if (action == TOUCH_DOWN) {
		send_key_code(d, area->down_code);
		if (d->state.menu_opens)
			open_beside(d, area);
		else
			send_event(d, 'T', "", 0);
		return;
	}
	if (menu->items && rect_contains(inside, x, y))
		select_item(d, MIN((y - inside.y1) / MAX(item_height(menu), 1) + 1, menu->items));
	else
		select_item(d, 0);
	if (action != TOUCH_UP)
		return;

	code = area->menu_code + menu->current - 1;
	if (!menu->current)
		send_key_code(d, area->up_code);
	else if (!macro_trigger(d, MACRO_MENU, code))
		send_event(d, 'N', &code, 1);
	close_menu(d);
}

void op_menu_automatic(struct display *d, const struct call *call)
{
	const struct area *area = area_touched(d);

	if (call->arg[0] != 2)
		d->state.menu_opens = call->arg[0];
	else if (area && area->kind == AREA_MENU)
		open_beside(d, area);
}

void op_menu(struct display *d, const struct call *call)
{
	struct menu *menu = &d->state.menu;

	switch (call->letter) {
	case 'D':
		open_menu(d, call->arg[0], call->arg[1], (const char *)call->data);
		select_item(d, clamp(call->arg[2], 1, menu->items));
		break;
	case 'N':
	case 'P':
		if (menu->items)
			select_item(d, clamp(menu->current + (call->letter == 'N' ? 1 : -1), 1,
					     menu->items));
		break;
	default:
		if (call->letter == 'S')
			send_reply(d, 'N', (u8[]){ menu->current }, 1);
		if (call->letter == 'M' && menu->current)
			macro_call(d, MACRO_MENU, call->arg[0] + menu->current - 1);
		close_menu(d);
	}
}
