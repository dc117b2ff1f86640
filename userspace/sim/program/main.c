// SPDX-License-Identifier: GPL-2.0-only
/* The event loop. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "program.h"

/* Past these, the host has to wait, and what it does not read is lost. */
#define MAX_INCOMING	(64 * MIB)
#define MAX_UNREAD	MIB

/* Inside a packet the host's silence counts only as far as it was seen, so look this often. */
#define SILENCE_STEP	(10 * MS)

enum { HOST_LISTENER, QTEST_LISTENER, CONTROL_LISTENER, HOST, QTEST, CLIENTS };

struct server {
	struct emulator emulator;
	struct options options;
	int listeners[HOST];
	struct channel host, clients[MAX_CLIENTS];
	struct qtest qtest;
	struct pollfd polled[CLIENTS + MAX_CLIENTS];
	u64 epoch;
};

static sig_atomic_t stopping;

static void stop(int signal)
{
	stopping = 1;
}

static u64 clock_now(const struct server *server)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * SECOND + now.tv_nsec - server->epoch;
}

static struct channel *free_client(struct server *server)
{
	for (int i = 0; i < MAX_CLIENTS; i++)
		if (server->clients[i].fd < 0)
			return &server->clients[i];
	return NULL;
}

static void open_window(struct server *server)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		err(EXIT_FAILURE, "cannot connect the window");
	window_start(ends[1], ends[0], server->emulator.wire.links[0].display);
	close(ends[1]);
	fcntl(ends[0], F_SETFL, O_NONBLOCK);
	free_client(server)->fd = ends[0];
}

static void open_endpoints(struct server *server)
{
	const struct options *options = &server->options;

	for (int i = 0; i < MAX_CLIENTS; i++)
		server->clients[i].fd = -1;
	if (options->window)
		open_window(server);

	atexit(remove_paths);
	server->qtest = (struct qtest){ .channel.fd = -1, .gpio = options->gpio };
	server->host.fd = options->pty ? open_pty(options->pty, server->emulator.wire.baud) : -1;
	server->listeners[HOST_LISTENER] = options->socket ? listen_on(options->socket) : -1;
	server->listeners[QTEST_LISTENER] = options->qtest ? listen_on(options->qtest) : -1;
	server->listeners[CONTROL_LISTENER] = options->control ? listen_on(options->control) : -1;
}

static void accept_connections(struct server *server)
{
	struct wire *wire = &server->emulator.wire;

	/* Half a bridge request from the last host would swallow the new one's first. */
	if (server->polled[HOST_LISTENER].revents &&
	    channel_accept(&server->host, server->listeners[HOST_LISTENER]) &&
	    wire->bus != BUS_UART)
		buffer_clear(&wire->incoming);
	if (server->polled[QTEST_LISTENER].revents &&
	    channel_accept(&server->qtest.channel, server->listeners[QTEST_LISTENER]))
		qtest_connected(&server->qtest, wire);
	if (server->polled[CONTROL_LISTENER].revents)
		channel_accept(free_client(server), server->listeners[CONTROL_LISTENER]);
}

static bool wire_has_room(const struct server *server)
{
	return server->emulator.wire.incoming.length < MAX_INCOMING;
}

static void read_host(struct server *server)
{
	struct wire *wire = &server->emulator.wire;
	struct buffer *in = &server->host.in;
	u64 looked_at = clock_now(server);

	if (wire_has_room(server))
		channel_read(&server->host);
	if (server->options.pty)
		wire->host_baud = pty_baud(server->host.fd);

	server->emulator.now = clock_now(server);
	wire_write(wire, buffer_data(in), in->length, server->emulator.now);
	wire_advance(wire, server->emulator.now);
	if (!in->length)
		wire_silence(wire, looked_at);
	buffer_clear(in);
}

static void write_host(struct server *server)
{
	struct buffer *bytes = &server->emulator.wire.to_host;

	if (server->host.fd >= 0 && server->host.out.length < MAX_UNREAD)
		buffer_add(&server->host.out, buffer_data(bytes), bytes->length);
	buffer_clear(bytes);
	channel_flush(&server->host);
}

static void print_violations(struct server *server)
{
	const struct wire *wire = &server->emulator.wire;

	for (int i = 0; i < wire->link_count; i++) {
		const struct display *d = wire->links[i].display;
		const char *text = (const char *)buffer_data(&d->violations);
		size_t *printed = &server->emulator.printed[i];

		while (text[*printed]) {
			int length = strcspn(text + *printed, "\n");

			warnx("violation on %s: %.*s", d->model->name, length, text + *printed);
			*printed += length + 1;
		}
	}
}

static void serve(struct server *server)
{
	struct emulator *emulator = &server->emulator;

	accept_connections(server);
	read_host(server);
	write_host(server);
	print_violations(server);

	for (int i = 0; i < MAX_CLIENTS; i++)
		if (server->polled[CLIENTS + i].revents)
			control_serve(emulator, &server->clients[i]);
	jobs_run(emulator);
	if (server->polled[QTEST].revents)
		channel_read(&server->qtest.channel);

	wire_advance(&emulator->wire, emulator->now);
	qtest_serve(&server->qtest, &emulator->wire);
	write_host(server);
	print_violations(server);
}

static struct pollfd watch(const struct channel *channel, bool may_read)
{
	return (struct pollfd){
		channel->fd, (may_read ? POLLIN : 0) | (channel->out.length ? POLLOUT : 0), 0,
	};
}

static void wait_for_event(struct server *server, const sigset_t *signals)
{
	u64 next = MIN(wire_next_event(&server->emulator.wire), jobs_next_event(&server->emulator));
	struct pollfd *polled = server->polled;
	struct timespec timeout;
	u64 now;

	for (int i = 0; i < HOST; i++)
		polled[i] = (struct pollfd){ server->listeners[i], POLLIN, 0 };
	if (!free_client(server))
		polled[CONTROL_LISTENER].fd = -1;
	polled[HOST] = watch(&server->host, true);
	if (!wire_has_room(server))
		polled[HOST].fd = -1;
	polled[QTEST] = watch(&server->qtest.channel, true);
	for (int i = 0; i < MAX_CLIENTS; i++)
		polled[CLIENTS + i] = watch(&server->clients[i], !server->clients[i].out.length);

	now = clock_now(server);
	if (link_deadline(server->emulator.wire.links) != NEVER)
		next = MIN(next, now + SILENCE_STEP);
	now = MIN(now, next);
	timeout = (struct timespec){ (next - now) / SECOND, (next - now) % SECOND };
	if (ppoll(polled, ARRAY_SIZE(server->polled), next == NEVER ? NULL : &timeout,
		  signals) < 0 && errno != EINTR)
		err(EXIT_FAILURE, "cannot wait");
}

/* A preview may have nothing but its window, which is the first client. */
static bool within_reach(const struct server *server)
{
	const struct options *options = &server->options;

	return options->pty || options->socket || options->control || server->clients[0].fd >= 0;
}

int main(int argc, char **argv)
{
	static const int stop_signals[] = { SIGHUP, SIGINT, SIGTERM };
	static struct server server;
	sigset_t blocked, while_waiting;

	parse_options(argc, argv, &server.options, &server.emulator.wire);

	/* Signals are let in only while waiting. One that was ignored stays so. */
	sigemptyset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		sigaddset(&blocked, stop_signals[i]);
		if (signal(stop_signals[i], stop) == SIG_IGN)
			signal(stop_signals[i], SIG_IGN);
	}
	sigprocmask(SIG_BLOCK, &blocked, &while_waiting);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGCHLD, SIG_IGN);
	prctl(PR_SET_TIMERSLACK, 1);

	open_endpoints(&server);
	server.epoch = clock_now(&server);
	while (!stopping) {
		serve(&server);
		if (!within_reach(&server))
			break;
		wait_for_event(&server, &while_waiting);
	}
	return EXIT_SUCCESS;
}
