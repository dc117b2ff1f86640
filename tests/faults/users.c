// SPDX-License-Identifier: GPL-2.0-only
/* A process for each of the display's nodes. They expect any call to fail at any time. */
#include <drm.h>
#include <sys/mman.h>

#include "faults.h"

#define OPERATIONS_PER_OPEN	8
#define WORKER_PAUSE_US		30000

enum sleep {
	SLEEP_IN_READ,		/* until the display goes */
	SLEEP_IN_WRITE,		/* likewise */
	SLEEP_IN_POLL,		/* until a signal: the kernel may not end this one */
	SLEEP_IN_DEAF_READ,	/* likewise */
	SLEEP_IN_PAUSE,
};

struct user {
	const char *name;
	int (*open)(void);
	bool (*use)(int fd);
	enum sleep sleep;
};

/* What this process has mapped; it stays so when the display goes. */
static __u16 *pixels;
static size_t pixels_size;

static int open_child(const char *pattern, const char *folder)
{
	char *path = child_path(pattern);

	return path ? open(text("%s/%s", folder, basename(path)), O_RDWR) : -1;
}

static int open_raw(void)
{
	return open(dut.node, O_RDWR);
}

static bool ask_raw(int fd)
{
	struct edip_buffers buffers;
	struct edip_info info;

	ioctl(fd, EDIP_IOC_BUFFERS, &buffers);
	return write(fd, BYTES("\033SV")) > 0 && !fsync(fd) && !ioctl(fd, EDIP_IOC_INFO, &info);
}

static bool write_raw(int fd)
{
	__u8 commands[1024], *end = commands;

	if (dut.model->packet)
		end = put_picture(end, 16, 10, BYTES("\033YW\4\2"));
	for (int i = 0; i < 20; i++)
		end = put_point(end, i, i);
	return write(fd, commands, end - commands) > 0;
}

static bool draw_raw(int fd)
{
	return write_raw(fd) && !fsync(fd);
}

static int open_named_input(const char *wanted)
{
	for (int i = 0; i < 8; i++) {
		int fd = open(text("/dev/input/event%d", i), O_RDWR);
		char name[32] = "";

		if (ioctl(fd, EVIOCGNAME(sizeof(name)), name) > 0 && !strcmp(name, wanted))
			return fd;
		close(fd);
	}
	return -1;
}

static int open_touch(void)
{
	return open_named_input("eDIP touchscreen");
}

static int open_keys(void)
{
	return open_named_input("eDIP keys");
}

static int open_beeper(void)
{
	return open_named_input("eDIP beeper");
}

static bool take_events(int fd)
{
	char events[1024];
	int state = ready(fd, POLLIN, 0);

	return state == POLLIN ? read(fd, events, sizeof(events)) > 0 : !state;
}

static bool beep(int fd)
{
	const struct input_event events[] = {
		{ .type = EV_SND, .code = SND_BELL, .value = 1 },
		{ .type = EV_SND, .code = SND_BELL, .value = 0 },
	};

	return write(fd, events, sizeof(events)) > 0;
}

static int open_line(unsigned int offset, __u64 flags)
{
	struct gpio_v2_line_request request = {
		.offsets = { offset }, .num_lines = 1, .config.flags = flags,
	};
	int chip = open_child("gpiochip*", "/dev");
	int error = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request);

	close(chip);
	return error ? -1 : request.fd;
}

static int open_input_line(void)
{
	return open_line(0, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING |
			 GPIO_V2_LINE_FLAG_EDGE_FALLING);
}

static int open_output_line(void)
{
	return open_line(dut.model->inputs, GPIO_V2_LINE_FLAG_OUTPUT);
}

static bool get_line(int fd)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	return !ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) && take_events(fd);
}

static bool set_line(int fd)
{
	struct gpio_v2_line_values values = { .mask = 1, .bits = rand() & 1 };

	return !ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

static int open_attribute(const char *path, int flags)
{
	return path ? open(path, flags) : -1;
}

static void switch_on(const char *pattern)
{
	int fd = open_attribute(child_path(pattern), O_WRONLY);

	error_of(write(fd, "1", 1));
	close(fd);
}

static int open_buffer(void)
{
	switch_on("iio:device*/scan_elements/in_voltage0_en");
	switch_on("iio:device*/buffer/enable");
	return open_child("iio:device*", "/dev");
}

static bool take_samples(int fd)
{
	char samples[256];

	return read(fd, samples, sizeof(samples)) > 0;
}

static int open_brightness(void)
{
	return open_attribute(text("%s/brightness", dut.backlight), O_WRONLY);
}

static bool set_brightness(int fd)
{
	return pwrite(fd, &"12"[rand() & 1], 1, 0) > 0;
}

static void unmap(void)
{
	if (pixels)
		munmap(pixels, pixels_size);
	pixels = NULL;
}

static int map(int fd, size_t size, off_t offset)
{
	unmap();
	pixels_size = size;
	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	if (pixels != MAP_FAILED)
		return fd;
	pixels = NULL;
	close(fd);
	return -1;
}

static void scribble(void)
{
	if (pixels)
		pixels[rand() % (pixels_size / sizeof(*pixels))] = rand();
}

static int open_mapped_fbdev(void)
{
	return map(open_child("graphics/fb*", "/dev"), dut.width * dut.height * sizeof(*pixels), 0);
}

static bool draw_fbdev(int fd)
{
	scribble();
	return pwrite(fd, pixels, 16, 64) > 0;
}

static __u32 drm_framebuffer;

static bool show_framebuffer(int fd)
{
	struct drm_mode_crtc crtc = {
		.fb_id = drm_framebuffer, .count_connectors = 1, .mode_valid = 1,
	};
	struct drm_mode_get_connector connector = { };
	struct drm_mode_card_res card = {
		.count_crtcs = 1, .crtc_id_ptr = (uintptr_t)&crtc.crtc_id,
		.count_connectors = 1, .connector_id_ptr = (uintptr_t)&connector.connector_id,
	};

	/* The first call finds the mode, and the second fetches it. */
	if (ioctl(fd, DRM_IOCTL_MODE_GETRESOURCES, &card) ||
	    ioctl(fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector))
		return false;
	connector = (struct drm_mode_get_connector){
		.connector_id = connector.connector_id,
		.count_modes = 1, .modes_ptr = (uintptr_t)&crtc.mode,
	};
	crtc.set_connectors_ptr = card.connector_id_ptr;
	return !ioctl(fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector) &&
	       !ioctl(fd, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

/* A mapping would keep the last file open, and so DRM master. */
static int open_card_as_master(void)
{
	unmap();
	return open_child("drm/card*", "/dev/dri");
}

static int open_card(void)
{
	struct drm_mode_create_dumb dumb = { .width = dut.width, .height = dut.height, .bpp = 16 };
	struct drm_mode_fb_cmd fb = { 0, dut.width, dut.height, .bpp = 16, .depth = 16 };
	int fd = open_card_as_master();
	bool good = !ioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	struct drm_mode_map_dumb mapping = { .handle = dumb.handle };

	fb.pitch = dumb.pitch;
	fb.handle = dumb.handle;
	good = good && !ioctl(fd, DRM_IOCTL_MODE_ADDFB, &fb);
	drm_framebuffer = fb.fb_id;
	if (good && show_framebuffer(fd) && !ioctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &mapping))
		return map(fd, dumb.size, mapping.offset);
	close(fd);
	return -1;
}

static bool draw_card(int fd)
{
	struct drm_mode_fb_dirty_cmd dirty = { .fb_id = drm_framebuffer };

	scribble();
	return !ioctl(fd, DRM_IOCTL_MODE_DIRTYFB, &dirty);
}

static const struct user users[] = {
	{ "reader", open_raw, ask_raw, SLEEP_IN_READ },
	{ "writer", open_raw, draw_raw, SLEEP_IN_WRITE },
	{ "touchscreen", open_touch, take_events, SLEEP_IN_READ },
	{ "keys", open_keys, take_events, SLEEP_IN_READ },
	{ "beeper", open_beeper, beep, SLEEP_IN_READ },
	{ "input line", open_input_line, get_line, SLEEP_IN_POLL },
	{ "output line", open_output_line, set_line, SLEEP_IN_PAUSE },
	{ "IIO buffer", open_buffer, take_samples, SLEEP_IN_READ },
	{ "backlight", open_brightness, set_brightness, SLEEP_IN_PAUSE },
	{ "fbdev", open_mapped_fbdev, draw_fbdev, SLEEP_IN_PAUSE },
	{ "DRM", open_card, draw_card, SLEEP_IN_DEAF_READ },
};

#define USERS	ARRAY_SIZE(users)

static pid_t pids[USERS];
static long *successes;

static bool applies(const struct user *user)
{
	if (user->open == open_buffer)
		return dut.model->steps_per_mv;
	if (user->open == open_input_line)
		return dut.free_inputs;
	return user->open != open_output_line || dut.free_outputs;
}

static void count_success(const struct user *user)
{
	__atomic_add_fetch(&successes[user - users], 1, __ATOMIC_RELAXED);
}

static long successes_of(size_t index)
{
	return __atomic_load_n(&successes[index], __ATOMIC_RELAXED);
}

static void interrupt(int signal)
{
}

static void sleep_in(const struct user *user, int fd)
{
	char buffer[1024];

	switch (user->sleep) {
	case SLEEP_IN_READ:
	case SLEEP_IN_DEAF_READ:
		while (read(fd, buffer, sizeof(buffer)) > 0 || errno == EOVERFLOW)
			;
		break;
	case SLEEP_IN_WRITE:
		while (write_raw(fd) || errno != ENODEV)
			;
		break;
	case SLEEP_IN_POLL:
		while (poll(&(struct pollfd){ fd, POLLIN }, 1, -1) > 0 && take_events(fd))
			;
		break;
	case SLEEP_IN_PAUSE:
		pause();
		break;
	}
}

static void be_sleeper(const struct user *user)
{
	int fd = user->open();

	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = interrupt }, NULL);
	if (fd < 0 || !user->use(fd))
		die("%s does not work: %m", user->name);
	count_success(user);

	sleep_in(user, fd);
	if (user->sleep <= SLEEP_IN_WRITE && errno != ENODEV)
		die("%s wakes with the wrong error: %m", user->name);

	/* Whether a stale mapping or line still takes writes is its subsystem's choice. */
	for (int i = 0; i < 16; i++)
		if (user->use(fd) && user->sleep <= SLEEP_IN_WRITE)
			die("%s works without a display", user->name);
}

static void be_worker(const struct user *user)
{
	for (;; usleep(WORKER_PAUSE_US)) {
		int fd = user->open();

		for (int i = 0; fd >= 0 && i < OPERATIONS_PER_OPEN && user->use(fd); i++) {
			count_success(user);
			usleep(WORKER_PAUSE_US);
		}
		close(fd);
	}
}

static void start(void (*be)(const struct user *user))
{
	successes = mmap(NULL, USERS * sizeof(*successes), PROT_READ | PROT_WRITE,
			 MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (successes == MAP_FAILED)
		die("out of memory");

	for (size_t i = 0; i < USERS; i++) {
		if (!applies(&users[i]))
			continue;
		pids[i] = spawn();
		if (!pids[i]) {
			be(&users[i]);
			_exit(0);
		}
	}
}

static bool all_reach(const long *goals)
{
	for (size_t i = 0; i < USERS; i++) {
		for (long done; pids[i] && (done = successes_of(i)) < goals[i];) {
			if (!eventually(successes_of(i) > done)) {
				printf("# %s gets nowhere\n", users[i].name);
				return false;
			}
		}
	}
	return true;
}

void start_sleepers(void)
{
	long goals[USERS];

	start(be_sleeper);
	for (size_t i = 0; i < USERS; i++)
		goals[i] = 1;
	if (!all_reach(goals))
		die("not every node works");
}

bool sleepers_are_alive(void)
{
	for (size_t i = 0; i < USERS; i++) {
		if (pids[i] && waitpid(pids[i], NULL, WNOHANG)) {
			printf("# %s has ended\n", users[i].name);
			return false;
		}
	}
	return true;
}

static bool has_left(size_t index, int *status)
{
	if (users[index].sleep > SLEEP_IN_WRITE)
		kill(pids[index], SIGUSR1);
	return waitpid(pids[index], status, WNOHANG) == pids[index];
}

bool sleepers_leave(void)
{
	bool good = true;

	for (size_t i = 0; i < USERS; i++) {
		int status = -1;

		if (!pids[i])
			continue;
		if (eventually(has_left(i, &status)))
			pids[i] = 0;
		if (status) {
			printf("# %s does not leave cleanly: status %#x\n", users[i].name, status);
			if (pids[i])
				comment(read_text(text("/proc/%d", pids[i]), "stack"));
			good = false;
		}
	}
	return good;
}

void start_workers(void)
{
	start(be_worker);
}

bool workers_advance(long operations)
{
	long goals[USERS];

	for (size_t i = 0; i < USERS; i++)
		goals[i] = successes_of(i) + operations;
	return sleepers_are_alive() && all_reach(goals);
}

void stop_user(const char *name)
{
	for (size_t i = 0; i < USERS; i++) {
		if (pids[i] && !strcmp(users[i].name, name)) {
			stop(pids[i]);
			pids[i] = 0;
		}
	}
}

void stop_users(void)
{
	for (size_t i = 0; i < USERS; i++)
		stop_user(users[i].name);
}
