/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a file of tests a program. It takes the harness's options; see -h. */
#ifndef EDIP_TESTS_SUITE_H
#define EDIP_TESTS_SUITE_H

#include "rig.h"

#include <kselftest_harness.h>

/* The debug kernel on a busy machine needs more than the harness's 30 s. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	120

int main(int argc, char **argv)
{
	dup2(STDOUT_FILENO, STDERR_FILENO);
	select_display(-1);
	return test_harness_run(argc, argv);
}

#endif
