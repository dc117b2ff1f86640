// SPDX-License-Identifier: GPL-2.0-only
/* Reading records from /dev/edipN. */
#include "suite.h"

#define QUEUE_RECORDS	1024

FIXTURE(reader) {
	int fd;
};

FIXTURE_SETUP(reader)
{
	self->fd = open_display(O_RDONLY | O_NONBLOCK);
}

/* No test leaves a record that it did not expect. */
FIXTURE_TEARDOWN(reader)
{
	run("#AL0,0,");
	EXPECT_EQ(0, ready(self->fd, POLLIN, 0))
		TH_LOG("left over: %s", next_record(self->fd));
}

/* A bar graph's record, which all models have, with a serial number in it. */
static char *numbered(int number)
{
	return text("1b4202%04x", number);
}

static void emit_numbered(int first, int count)
{
	char *hex = allocate(10 * count + 1);

	for (int i = 0; i < count; i++)
		memcpy(hex + 10 * i, numbered(first + i), 10);
	sim("emit %s", hex);
}

/* Bytes outside records may come in any number of reads. */
static char *next_strays(int fd, size_t count)
{
	char *hex = next_record(fd);

	while (*hex && strlen(hex) < 2 * count && ready(fd, POLLIN, PATIENCE_MS))
		hex = text("%s%s", hex, next_record(fd));
	return hex;
}

TEST_F(reader, blocks_or_not_as_asked)
{
	char record[16];

	EXPECT_EQ(0, ready(self->fd, POLLIN, 0));
	EXPECT_EQ(EAGAIN, error_of(read(self->fd, record, sizeof(record))));

	fcntl(self->fd, F_SETFL, 0);
	sim("after 30 emit %s", numbered(1));
	EXPECT_EQ(5, read(self->fd, record, sizeof(record)));
}

TEST_F(reader, every_reader_gets_every_record)
{
	int others[3], late;

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		others[i] = open_display(O_RDWR);
	emit_numbered(1, 2);
	EXPECT_STREQ(numbered(1), next_record(self->fd));
	EXPECT_STREQ(numbered(2), next_record(self->fd));

	late = open_display(O_RDONLY);
	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		EXPECT_STREQ(numbered(1), next_record(others[i]));
		EXPECT_STREQ(numbered(2), next_record(others[i]));
	}
	EXPECT_EQ(0, ready(late, POLLIN, 0));
}

TEST_F(reader, small_buffer_continues_the_record)
{
	char start[2];

	emit_numbered(1, 2);
	read_all(self->fd, start, sizeof(start));
	EXPECT_EQ(0, memcmp(start, BYTES("\033B")));
	EXPECT_STREQ("020001", next_record(self->fd));
	EXPECT_STREQ(numbered(2), next_record(self->fd));
}

TEST_F(reader, split_records_arrive_whole)
{
	/* No packet's size is a multiple of five. */
	emit_numbered(0, 60);
	for (int i = 0; i < 60; i++)
		ASSERT_STREQ(numbered(i), next_record(self->fd));

	sim("macro 1b5342021b421b58011b534203021b1b");
	EXPECT_STREQ("1b42021b1b", next_record(self->fd));
}

TEST_F(reader, stray_bytes_come_apart_from_records)
{
	long long strays = link_counter("stray_bytes");

	sim("emit 0102%s03%s", numbered(1), numbered(2));
	EXPECT_STREQ("0102", next_strays(self->fd, 2));
	EXPECT_STREQ(numbered(1), next_record(self->fd));
	EXPECT_STREQ("03", next_record(self->fd));
	EXPECT_STREQ(numbered(2), next_record(self->fd));
	EXPECT_EQ(strays + 3, link_counter("stray_bytes"));

	run("#SB3,4,27,5,");
	EXPECT_STREQ("041b05", next_strays(self->fd, 3));
}

TEST_F(reader, overflow_is_reported_where_it_happened)
{
	enum { BATCH = 260, RECORDS = 4 * BATCH };
	int idle = open_display(O_RDONLY | O_NONBLOCK), kept = 0, reports = 0, last = -1;
	__u8 record[5];

	/* A reader that keeps up does not suffer for one that does not. */
	for (int i = 0; i < RECORDS; i++) {
		if (i % BATCH == 0)
			emit_numbered(i, BATCH);
		read_all(self->fd, record, sizeof(record));
		ASSERT_EQ(i, record[3] << 8 | record[4]);
	}
	drain();

	for (int error; (error = error_of(read(idle, record, sizeof(record)))) != EAGAIN;) {
		int number = record[3] << 8 | record[4];

		if (error) {
			ASSERT_EQ(EOVERFLOW, error);
			ASSERT_EQ(0, reports++);
			last += RECORDS - QUEUE_RECORDS;
		} else {
			ASSERT_EQ(++last, number);
			kept++;
		}
	}
	EXPECT_EQ(QUEUE_RECORDS, kept);
	EXPECT_EQ(1, reports);

	emit_numbered(7, 1);
	EXPECT_STREQ(numbered(7), next_record(idle));
	EXPECT_STREQ(numbered(7), next_record(self->fd));
}

TEST_F(reader, gets_its_replies_but_not_the_drivers)
{
	int line;

	if (!dut.free_inputs)
		SKIP(return, "the driver has nothing to ask this model");
	line = request_lines(1, GPIO_V2_LINE_FLAG_INPUT, 0);
	for (int i = 0; i < 3; i++) {
		int fd = open_display(O_WRONLY);

		write_all(fd, BYTES("#YR0,"));
		EXPECT_EQ(1, get_lines(line, 1));
		close(fd);
		EXPECT_EQ(0, strncmp("1b590200", next_record(self->fd), 8));
	}
	if (dut.model->steps_per_mv)
		read_number(child_path("iio:device*"), "in_voltage0_raw");
}

/* The KIT's is bare: no ESC in front, and a NUL behind. */
TEST_F(reader, version)
{
	char *version = read_text(dut.sysfs, "firmware_version"), record[128] = "";
	size_t header = dut.model->packet ? 3 : 0;
	ssize_t length;

	run("#SV");
	length = read(self->fd, record, sizeof(record) - 1);
	ASSERT_LE(header + strlen(version), MAX(length, 0));
	EXPECT_STREQ(version, record + header);
	if (header)
		EXPECT_EQ(0, memcmp(record, (char[]){ 27, 'V', length - header }, header));
}

/* What is on the glass looks like records, and must not be taken for them. */
TEST_F(reader, hardcopy)
{
	struct libevdev *keys = dut.touch ? open_input("eDIP keys") : NULL;
	int width = 32, height = dut.model->depth == 1 ? 40 : 8;
	bool indexed = !strcmp(sim_setting("hardcopy-depth"), "8");
	int fd = open_display(O_WRONLY);
	__u8 sent[1024], copy[1024];
	size_t length;

	if (dut.model->depth == 4)
		SKIP(return, "the KIT's is a BMP");
	length = put_picture(sent, width, height, BYTES("\033A\1\7")) - sent;
	write_all(fd, sent, length);
	ASSERT_EQ(0, close(fd));
	/* A palette, and a byte for each pixel. */
	if (indexed)
		length += 2 * 256 - width * height;
	run("#UH0,0,%d,%d,", width - 1, height - 1);
	read_all(self->fd, copy, length);

	EXPECT_EQ(0, memcmp(sent, copy, 7));
	if (!indexed)
		EXPECT_EQ(0, memcmp(sent + length - 64, copy + length - 64, 64));
	if (keys)
		EXPECT_TRUE(input_is_quiet(keys));
}

TEST_F(reader, bar_graph)
{
	run(dut.model->depth == 16 ? "#BR1,0,0,100,20,0,100,1," : "#BR1,0,0,100,20,0,100,1,1,");
	run("#BA1,27,#BS1,");
	EXPECT_STREQ("1b4202011b", next_record(self->fd));
	if (dut.touch) {
		run("#AQ1,#AB1,");
		sim_tap(50, 10);
		EXPECT_STREQ("1b42020132", next_record(self->fd));
	}
	run("#BD1,1,");
}

TEST_F(reader, instrument)
{
	if (!has(HAS_INSTRUMENTS))
		SKIP(return, "the model has no instruments");
	run("#IP2,0,0,1,0,0,63,#IA2,27,#IS2,");
	EXPECT_STREQ("1b4602021b", next_record(self->fd));
	if (dut.touch) {
		run("#AQ1,#A+2,");
		sim_tap(32, 10);
		EXPECT_STREQ("1b46020220", next_record(self->fd));
	}
	run("#ID2,1,");
}

TEST_F(reader, menu)
{
	if (!has(HAS_MENUS))
		SKIP(return, "the model has no menus");
	run("#ND0,0,1,one|two|three\r#NN#NS");
	EXPECT_STREQ("1b4e0102", next_record(self->fd));
	if (!dut.touch)
		return;

	/* A menu key that leaves the opening to the host sends a record without data. */
	run("#NT0,#AM0,0,40,12,0,0,20,UCmenu|one|two\r");
	sim_tap(5, 5);
	EXPECT_STREQ("1b5400", next_record(self->fd));
}

TEST_F(reader, kit_ports)
{
	if (!has(HAS_KIT_PORTS))
		SKIP(return, "only on the KIT");
	run("#EW10,3,27,65,1,#ER10,3,");
	EXPECT_STREQ("1b45031b4101", next_record(self->fd));
	run("#IW64,1,90,#IR64,2,");
	EXPECT_STREQ("1b49025a5a", next_record(self->fd));
	run("#TD16,2,\033LD\5Hello");
	EXPECT_STREQ("Hello\n\n", simctl_output(NULL, "hd44780"));
}

/* On the KIT, ESC V is a voltage and not the version. */
TEST_F(reader, kit_scaled_voltage)
{
	char *record;

	if (!has(HAS_KIT_PORTS))
		SKIP(return, "only on the KIT");
	sim("ain 1 123");
	run("#VS1,");
	record = next_record(self->fd);
	EXPECT_EQ(record, strstr(record, "1b56"));
	EXPECT_TRUE(strstr(record, "313233"));
}

TEST_F(reader, kit_hardcopy)
{
	static __u8 bmp[77878];
	int fd = open_display(O_WRONLY);

	if (dut.model->depth != 4 || !strcmp(dut.bus, "usb"))
		SKIP(return, "takes seven seconds: only on the KIT's own UART");
	write_all(fd, BYTES("#DF3,#UH"));
	read_all(self->fd, bmp, sizeof(bmp));
	EXPECT_EQ(0, memcmp(bmp, BYTES("BM")));
	EXPECT_EQ(3, bmp[sizeof(bmp) - 1]);
	EXPECT_EQ(0, close(fd));
}
