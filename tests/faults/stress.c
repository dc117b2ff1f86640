// SPDX-License-Identifier: GPL-2.0-only
/*
 * Work for the debug kernel, whose checks do most of the judging.
 *
 * CYCLES=N is the number of binds. The allocations that fail in turn are those of
 * the driver and the functions that it calls, or all those WITHIN=FUNCTION.
 */
#include "faults.h"

#include <kselftest_harness.h>

#define DEBUGFS		"/sys/kernel/debug"

/* Frames of a stack, counting the allocator's own. Deeper ones only test the kernel. */
#define NEAR_FRAMES	7
#define WHOLE_STACK	32

/* So many probes in a row must end before their turn to fail; the count varies a little. */
#define UNHARMED_PROBES	3

static void make_events(int count)
{
	sim("burst touch %d 50000", 2 * count);
	if (dut.columns)
		sim("burst key %d 100000", count);
	if (dut.model->inputs)
		sim("burst inputs %d 100000", count);
}

static void expect_working_display(void)
{
	struct scene scene;

	stop_users();
	sim("clear faults");
	sim_reaches("events-pending", 0);
	restart_display();
	set_scene(&scene);
}

/* Unlike drivers_probe, this probes in the writer's own context. Returns errno or 0. */
static int bind_now(int bind_file)
{
	const char *name = basename(device_path());

	return error_of(pwrite(bind_file, name, strlen(name), 0));
}

static int open_bind_file(void)
{
	return must_open(text("%s/driver/bind", device_path()), O_WRONLY);
}

FIXTURE(stress) {
};

FIXTURE_SETUP(stress)
{
	/* It would take most of the time of each bind. */
	shell("udevadm control --exit 2>/dev/null || :");
	start_afresh(true);
	sim("ledger off");
}

FIXTURE_TEARDOWN(stress)
{
	stop_users();
}

TEST_F_TIMEOUT(stress, all_functions_at_once, TEST_LIMIT)
{
	start_workers();
	make_events(30);
	ASSERT_TRUE(workers_advance(10));

	sim("fault 2 1 all");
	ASSERT_TRUE(workers_advance(5));
	sim("clear faults");
	sim("power-cycle");
	ASSERT_TRUE(workers_advance(5));
	expect_working_display();
}

TEST_F_TIMEOUT(stress, bind_cycles, LONG_TEST_LIMIT)
{
	int bind_file = open_bind_file(), cycles = knob("CYCLES", 200);
	unsigned int seed = 1;

	start_workers();
	for (int i = 0; i < cycles; i++) {
		if (!sim_get("events-pending"))
			make_events(10);
		/* Now and then every worker gets going; otherwise they are caught as they come. */
		if (i % 25)
			usleep(rand_r(&seed) % 100000);
		else
			ASSERT_TRUE(workers_advance(1));
		unbind();
		ASSERT_EQ(0, bind_now(bind_file));
		await_node(true);
	}
	ASSERT_TRUE(workers_advance(1));
	expect_working_display();
}

static void let_fail(const char *injector)
{
	const char *within = getenv("WITHIN");
	const char *symbols = within ? text("-A1 ' %s$'", within) : "-i ' t .*\\[edip]'";
	char *addresses = text("grep %s /proc/kallsyms | sed 's/ .*//; s/^/0x/' | sort", symbols);
	char *folder = text(DEBUGFS "/%s", injector);

	if (exists(folder, "ignore-gfp-wait"))
		store(folder, "ignore-gfp-wait", 0);
	store(folder, "verbose", 0);
	store(folder, "stacktrace-depth", within ? WHOLE_STACK : NEAR_FRAMES);
	shell(text("%s | sed -n 1p >%s/require-start", addresses, folder));
	shell(text("%s | sed -n '$p' >%s/require-end", addresses, folder));
}

TEST_F_TIMEOUT(stress, allocation_failures, LONG_TEST_LIMIT)
{
	int bind_file = open_bind_file(), unharmed = 0, refused = 0;
	int countdown;
	long nth;

	if (!exists(DEBUGFS, "failslab"))
		SKIP(return, "this kernel cannot make allocations fail");
	countdown = must_open("/proc/thread-self/fail-nth", O_RDWR);
	let_fail("failslab");
	let_fail("fail_page_alloc");
	let_fail("fail_usercopy");

	for (nth = 1; unharmed < UNHARMED_PROBES; nth++) {
		char *number = text("%ld", nth), left[16] = "";
		int error;

		if (exists(device_path(), "driver"))
			unbind();
		write_all(countdown, number, strlen(number));
		error = bind_now(bind_file);
		ASSERT_LT(0, pread(countdown, left, sizeof(left) - 1, 0));
		write_all(countdown, BYTES("0"));

		/* A display that was slow to answer is probed again, out of this test's reach. */
		if (!error && !exists(dut.sysfs, ".")) {
			await_node(true);
			nth -= !!atoi(left);
			continue;
		}

		unharmed = atoi(left) ? unharmed + 1 : 0;
		refused += !!error;
		ASSERT_TRUE(!error || !atoi(left));
		ASSERT_EQ(!error, exists(device_path(), "driver"));
		if (error)
			ASSERT_FALSE(exists(dut.sysfs, "."));
	}
	printf("# %ld probes; %d failed cleanly\n", nth - 1, refused);
	EXPECT_LT(0, refused);

	unbind();
	rebind();
	expect_working_display();
}

/* With the driver unbound, all that it allocated must have been freed. */
TEST_F_TIMEOUT(stress, no_leaks, TEST_LIMIT)
{
	char *leaks;

	if (!exists(DEBUGFS, "kmemleak"))
		SKIP(return, "this kernel has no kmemleak");
	unbind();

	/* It reports only what is five seconds old, and unchanged between two scans. */
	sleep(5);
	for (int i = 0; i < 2; i++)
		ASSERT_EQ(0, try_store(DEBUGFS, "kmemleak", "scan"));
	leaks = read_text(DEBUGFS, "kmemleak");
	comment(leaks);
	EXPECT_EQ(0, strlen(leaks));
}

TEST_HARNESS_MAIN
