// SPDX-License-Identifier: GPL-2.0-only
/* Gives a display some state and a picture, and checks that it has them. */
#include "faults.h"

#define LEVELS		0x55
#define CONTRAST	31

/* About half a second on the wire. */
#define LONG_BYTES	6000

void set_scene(struct scene *scene)
{
	*scene = (struct scene){
		.frame = test_card(1),
		.touch = open_input("eDIP touchscreen"),
		.fb = open_shown_fbdev(),
		.reader = open_display(O_RDONLY | O_NONBLOCK),
		.outputs = LEVELS & dut.free_outputs,
	};
	if (dut.free_outputs)
		request_lines(output_lines(dut.free_outputs), GPIO_V2_LINE_FLAG_OUTPUT, LEVELS);
	if (has(HAS_CONTRAST))
		store(dut.sysfs, "contrast", CONTRAST);
	store(dut.backlight, "brightness", dut.model->max_brightness / 2);
	scene->brightness = 50;

	write_fbdev(scene->fb, scene->frame);
	if (!scene_works(scene))
		die("the scene is wrong before any fault");
}

static bool scene_state_is_set(const struct scene *scene)
{
	return sim_get("backlight") == scene->brightness && sim_get("outputs") == scene->outputs &&
	       sim_get("touch-areas") == 1 && sim_get("matrix-inputs") == dut.columns &&
	       sim_get("matrix-outputs") == dut.rows &&
	       (!has(HAS_CONTRAST) || sim_get("contrast") == CONTRAST);
}

bool scene_works(struct scene *scene)
{
	struct report down, up;

	if (!eventually(scene_state_is_set(scene))) {
		printf("# backlight %lld, outputs %#llx, %lld touch areas, %lld matrix inputs\n",
		       sim_get("backlight"), sim_get("outputs"), sim_get("touch-areas"),
		       sim_get("matrix-inputs"));
		return false;
	}
	if (!shows(scene->frame))
		return false;

	sim_tap(20, 30);
	down = next_report(scene->touch);
	up = next_report(scene->touch);
	return down.value == 1 && down.x == 20 && down.y == 30 && !up.value;
}

static void await_payload(long long before)
{
	if (!eventually(sim_get("payload-in") > before + 200))
		die("nothing is sent");
}

void start_long_frame(struct scene *scene)
{
	int bits = dut.model->depth == 4 ? 64 : dut.model->depth;
	int rows = MIN(8 * LONG_BYTES / bits / dut.width + 1, dut.height);
	long long payload = sim_get("payload-in");

	fill_noise(scene->frame, (struct box){ 0, 0, dut.width, rows }, payload);
	write_fbdev(scene->fb, scene->frame);
	await_payload(payload);
}

int start_long_picture(int flags, bool whole)
{
	int rows = MIN(8 * 4 * LONG_BYTES / dut.model->depth / dut.width, dut.height);
	__u8 *picture = allocate(5 * LONG_BYTES);
	size_t length = put_picture(picture, dut.width, rows, BYTES("\033YW\4\2")) - picture;
	long long payload = sim_get("payload-in");
	int fd = open_display(O_WRONLY | flags);

	write_all(fd, picture, whole ? length : 500);
	await_payload(payload);
	return fd;
}

/* Firmware without outputs takes them for an unknown command and text. */
int count_pixels_run(void)
{
	char *ran = ledger("");

	return count_of(ran, "cmd YW 4 2") + count_of(ran, "text 02");
}
