// SPDX-License-Identifier: GPL-2.0-only
/* Commands for later, and bursts of events. */
#include <err.h>

#include "program.h"

/* So that a burst without an interval cannot hold up the wire. */
#define MOST_AT_ONCE 1000

bool jobs_add(struct emulator *emulator, const struct job *job, struct buffer *error)
{
	for (int i = 0; i < MAX_JOBS; i++) {
		if (!emulator->jobs[i].left) {
			emulator->jobs[i] = *job;
			return true;
		}
	}
	free(job->command);
	return refuse(error, "%d commands and bursts are waiting already", MAX_JOBS);
}

/* Each event differs from its neighbours, so that a lost or doubled one shows. */
static void make_event(const struct job *job)
{
	struct display *d = job->link->display;
	int width = d->model->width;
	u64 tap = job->done / 2;

	if (job->burst == BURST_TOUCH)
		touch_input(d, job->done % 2 ? TOUCH_UP : TOUCH_DOWN, tap % width,
			    tap / width % d->model->height);
	else if (job->burst == BURST_KEY)
		ports_press_key(d, 1 + job->done % MAX(ports_matrix_keys(d), 1));
	else
		ports_set_inputs(d, d->lasting.input_pins ^ 1);
}

static void run_command(struct emulator *emulator, struct job *job)
{
	struct buffer out = { 0 };

	if (!control_run(emulator, job->link, job->command, &out))
		warnx("after: %s", buffer_data(&out));
	buffer_free(&out);
	free(job->command);
}

void jobs_run(struct emulator *emulator)
{
	for (int i = 0; i < MOST_AT_ONCE && jobs_next_event(emulator) <= emulator->now; i++) {
		u64 due = jobs_next_event(emulator);
		struct job *job = emulator->jobs;

		while (!job->left || job->due != due)
			job++;
		if (job->command)
			run_command(emulator, job);
		else
			make_event(job);
		job->done++;
		job->left--;
		/* Lateness is not made up for: that would bunch the events. */
		job->due = emulator->now + job->interval;
	}
}

u64 jobs_next_event(const struct emulator *emulator)
{
	u64 next = NEVER;

	for (int i = 0; i < MAX_JOBS; i++)
		if (emulator->jobs[i].left)
			next = MIN(next, emulator->jobs[i].due);
	return next;
}
