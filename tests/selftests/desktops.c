// SPDX-License-Identifier: GPL-2.0-only
/* Weston, Xorg and mpv as Debian ships them, on an eDIPTFT43, judged by screenshots. */
#include "suite.h"

/* They load some hundred libraries under emulation. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	600

#define LIBRARIES	"/usr/lib/aarch64-linux-gnu"

#define RED	0xff0000
#define BLUE	0x0000ff

/* Whether the condition comes true before the program ends. */
#define while_it_runs(pid, condition) ({				\
	bool came_true;							\
									\
	do {								\
		came_true = eventually(condition);			\
	} while (!came_true && !waitpid(pid, NULL, WNOHANG));		\
	came_true;							\
})

static FILE *create(const char *path)
{
	FILE *file = fopen(path, "we");

	if (!file)
		die("%s: %m", path);
	return file;
}

static bool shows_at_rest(const __u32 *picture)
{
	return sim_get("quiet-ms") >= 50 && shows_now(picture);
}

/* The console must come back. */
static bool ends(pid_t program)
{
	kill(program, SIGTERM);
	waitpid(program, NULL, 0);
	return shows(read_fbdev(open_fbdev()));
}

static int count_colour(__u32 colour)
{
	__u32 *seen = screenshot();
	int found = 0;

	for (int i = 0; i < dut.width * dut.height; i++)
		found += seen[i] == colour;
	free(seen);
	return found;
}

TEST(weston_runs)
{
	FILE *config = create("/root/weston.ini");
	pid_t weston;

	fprintf(config, "[shell]\nbackground-color=0xff%06x\npanel-position=none\n"
			"startup-animation=none\n", BLUE);
	fclose(config);

	weston = spawn_shell("exec weston --tty=1 --use-pixman --config=/root/weston.ini");
	ASSERT_TRUE(while_it_runs(weston, shows_at_rest(new_picture(BLUE))));

	/* A client, whose window is a quarter of white over the background. */
	setenv("WAYLAND_DISPLAY", basename(find_path("/run/user/wayland-?")), true);
	spawn_shell("exec weston-simple-touch");
	EXPECT_TRUE(while_it_runs(weston, count_colour(0x4241ff) > 100 * 100));
	EXPECT_TRUE(ends(weston));
}

TEST(xorg_runs)
{
	__u32 *grid = new_picture(BLUE);
	pid_t xorg;

	for (int x = 0; x < dut.width; x += 16)
		fill(grid, (struct box){ x, 0, 1, dut.height }, RED);
	for (int y = 0; y < dut.height; y += 16)
		fill(grid, (struct box){ 0, y, dut.width, 1 }, RED);

	/* The rig's root has no /var. */
	shell("mkdir -p /var/log /var/lib/xkb");
	xorg = spawn_shell("exec Xorg :0 -noreset -nocursor");
	ASSERT_TRUE(while_it_runs(xorg, exists("/tmp/.X11-unix", "X0")));
	shell("xsetroot -display :0 -mod 16 16 -fg '#ff0000' -bg '#0000ff'");
	EXPECT_TRUE(while_it_runs(xorg, shows_at_rest(grid)));
	EXPECT_TRUE(ends(xorg));
}

/* A film of test cards, which stays on its last. */
TEST(mpv_runs)
{
	__u32 *card = NULL;
	pid_t mpv;

	for (int frame = 0; frame < 5; frame++) {
		FILE *file = create(text("/root/%d.ppm", frame));

		card = test_card(frame);
		fprintf(file, "P6 %d %d 255\n", dut.width, dut.height);
		for (int i = 0; i < dut.width * dut.height; i++)
			fprintf(file, "%c%c%c", card[i] >> 16, card[i] >> 8, card[i]);
		fclose(file);
	}

	/* The rig runs no package's scripts, which would link these two libraries. */
	setenv("LD_LIBRARY_PATH", LIBRARIES "/blas:" LIBRARIES "/lapack", true);
	mpv = spawn_shell("exec mpv --vo=drm --quiet --keep-open --osc=no --mf-fps=5 'mf:///root/*.ppm'");
	EXPECT_TRUE(while_it_runs(mpv, shows_at_rest(card)));
	EXPECT_TRUE(ends(mpv));
}
