// SPDX-License-Identifier: GPL-2.0-only
/* Nonsense from the display and from writers: the driver lives on, in bounded memory. */
#include <sys/stat.h>

#include "faults.h"

#include <kselftest_harness.h>

#define KIB		1024

/* The documented limits. */
#define READER_RECORDS	1024
#define WRITER_BYTES	(32 * KIB)
#define COMMAND_BYTES	(512 * KIB)

/* What all writers together may queue, with room for the allocator and other noise. */
#define GROWTH_KIB	(8 * KIB)

#define NOBODY		65534

static long long kernel_kib(void)
{
	char *memory = read_text("/proc", "meminfo");

	return atoll(strchr(strstr(memory, "SUnreclaim"), ':') + 1) +
	       atoll(strchr(strstr(memory, "VmallocUsed"), ':') + 1);
}

/* Random, but rich in what begins a record, a token, a packet or an answer. */
static __u8 nasty_byte(unsigned int *seed)
{
	static const char special[] =
		"\033\033\033\354\320\021\022\006\025\0\1\2\5\377HAMPYDVIULG#";
	unsigned int random = rand_r(seed);

	return random & 1 ? random >> 8 : special[(random >> 8) % (sizeof(special) - 1)];
}

static char *nasty_hex(unsigned int *seed, int bytes)
{
	char *hex = allocate(2 * bytes + 1);

	for (int i = 0; i < bytes; i++)
		sprintf(hex + 2 * i, "%02x", nasty_byte(seed));
	return hex;
}

FIXTURE(hostile) {
	struct scene scene;
	unsigned int seed;
};

FIXTURE_SETUP(hostile)
{
	start_afresh(true);
	set_scene(&self->scene);
	self->seed = knob("SEED", 1);
}

FIXTURE_TEARDOWN(hostile)
{
}

/* Nonsense may well spell a touch, so the device starts anew. */
static bool recovers(struct scene *scene)
{
	catch_up();
	close_input(scene->touch);
	scene->touch = open_input("eDIP touchscreen");
	return scene_works(scene);
}

TEST_F_TIMEOUT(hostile, send_buffer, TEST_LIMIT)
{
	open_input("eDIP keys");
	for (int i = 0; i < 16; i++) {
		sim("emit %s", nasty_hex(&self->seed, 400));
		catch_up();
	}

	/* The next restart gives up any record that the nonsense has begun. */
	restart_display();
	EXPECT_TRUE(recovers(&self->scene));
}

/* Hardcopies of 65535 and of 256 pixels square are announced, and then nothing comes. */
TEST_F_TIMEOUT(hostile, endless_hardcopy, TEST_LIMIT)
{
	long long before = kernel_kib();

	sim("emit 1b554c000000004731361000000000030000ffffffffffffffff1e000000");
	sim("emit 1b554c00000000473136100000000003000000010001000100011e000000");
	catch_up();
	EXPECT_LT(kernel_kib() - before, GROWTH_KIB);

	/* Until the driver gives up, a touch would be taken for pixels. */
	usleep(4000000);
	EXPECT_TRUE(recovers(&self->scene));
}

TEST_F_TIMEOUT(hostile, bytes_outside_packets, TEST_LIMIT)
{
	for (int i = 0; i < 16; i++) {
		sim("babble %s", nasty_hex(&self->seed, 1 << i % 11));
		ping();
	}
	restart_display();
	EXPECT_TRUE(recovers(&self->scene));
}

TEST_F_TIMEOUT(hostile, reader_that_never_reads, TEST_LIMIT)
{
	int reader = open_display(O_RDONLY | O_NONBLOCK), records = 0;
	char *many = "", record[16];

	for (int i = 0; i < 128; i++)
		many = text("%s1b4101c8", many);
	for (int i = 0; i < READER_RECORDS / 128 + 2; i++) {
		sim("emit %s", many);
		catch_up();
	}

	while (read(reader, record, sizeof(record)) > 0)
		records++;
	EXPECT_EQ(EOVERFLOW, errno);
	EXPECT_EQ(READER_RECORDS, records);
}

/* Some nonsense is a valid command, which the emulator may object to or obey. */
TEST_F_TIMEOUT(hostile, writer, TEST_LIMIT)
{
	int writer = open_display(O_WRONLY | O_NONBLOCK), refused = 0;
	__u8 bytes[64];

	for (int i = 0; i < 1000; i++) {
		for (size_t j = 0; j < sizeof(bytes); j++)
			bytes[j] = nasty_byte(&self->seed);
		refused += error_of(write(writer, bytes, 1 + i % sizeof(bytes))) == EINVAL;
	}
	close(writer);
	EXPECT_LT(0, refused);

	catch_up();
	store(dut.backlight, "brightness", dut.model->max_brightness / 2);
	restart_display();
	sim("clear violations");
	EXPECT_TRUE(recovers(&self->scene));
}

TEST_F_TIMEOUT(hostile, endless_command, TEST_LIMIT)
{
	int writer = open_display(O_WRONLY);
	char *letters = memset(allocate(64 * KIB), 'a', 64 * KIB);
	long taken = 0;
	ssize_t more;

	write_all(writer, BYTES("#ZL0,0,"));
	while ((more = write(writer, letters, 64 * KIB)) > 0 && taken <= COMMAND_BYTES)
		taken += more;
	EXPECT_EQ(EMSGSIZE, error_of(more));
	EXPECT_EQ(0, close(writer));
	EXPECT_STREQ("", ledger("cmd ZL"));
}

/* Files that are closed without waiting leave their commands behind. */
TEST_F_TIMEOUT(hostile, flood_of_writers, TEST_LIMIT)
{
	long long before = kernel_kib(), all = 0;
	char commands[4 * KIB];

	for (size_t i = 0; i < sizeof(commands); i += 4)
		memcpy(commands + i, "\033AS", 4);
	write_all(open_display(O_WRONLY | O_NONBLOCK), BYTES("#X255,#X255,#X255,#X255,"));

	for (int i = 0; i < 1000; i++) {
		int writer = open_display(O_WRONLY | O_NONBLOCK);
		long taken = 0;
		ssize_t more;

		while ((more = write(writer, commands, sizeof(commands))) > 0)
			taken += more;
		ASSERT_EQ(EAGAIN, errno);
		ASSERT_LE(taken, WRITER_BYTES + 2 * sizeof(commands));
		all += taken;
		close(writer);
	}
	printf("# %lld KiB were taken; the kernel grew by %lld KiB\n", all / KIB,
	       kernel_kib() - before);
	EXPECT_LT(all, 2200 * KIB);

	/* An unbind drops them. */
	unbind();
	sim("power-cycle");
	rebind();
}

/* The kernel makes the node 0600; only the project's udev rule may widen that to a group. */
TEST_F_TIMEOUT(hostile, node_is_for_root, TEST_LIMIT)
{
	struct stat node;
	pid_t child;

	EXPECT_EQ(1, count_of(read_text(dut.sysfs, "uevent"), "DEVMODE=0600"));
	ASSERT_EQ(0, stat(dut.node, &node));
	EXPECT_EQ(0, node.st_uid);
	EXPECT_EQ(0, node.st_mode & 0007);

	child = spawn();
	if (!child)
		_exit(setgid(NOBODY) || setuid(NOBODY) ||
		      error_of(open(dut.node, O_RDONLY)) != EACCES ||
		      error_of(open(dut.node, O_WRONLY)) != EACCES);
	EXPECT_TRUE(succeeded(child));
}

TEST_HARNESS_MAIN
