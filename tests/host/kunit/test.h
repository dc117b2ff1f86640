/* SPDX-License-Identifier: GPL-2.0-only */
/* Enough of KUnit to run the suites of tests/kunit as a program. */
#ifndef HOST_KUNIT_TEST_H
#define HOST_KUNIT_TEST_H

#include <errno.h>
#include <linux/types.h>
#include <stdio.h>
#include <string.h>

#define GFP_KERNEL	0

struct kunit {
	void *priv;
};

struct kunit_case {
	void (*run_case)(struct kunit *test);
	const char *name;
};

struct kunit_suite {
	const char *name;
	int (*init)(struct kunit *test);
	struct kunit_case *test_cases;
	struct kunit_suite *next;
};

#define KUNIT_CASE(function)	{ function, #function }

void kunit_add_suite(struct kunit_suite *suite);

#define kunit_test_suite(suite) \
	static __attribute__((constructor)) void kunit_add(void) { kunit_add_suite(&(suite)); }

/* Each case runs in a process of its own, so memory is never freed. */
void *kunit_kzalloc(struct kunit *test, size_t size, int gfp);
void kunit_skip(struct kunit *test, const char *why);

/* An ASSERT is @fatal; an EXPECT lets the case go on. */
void kunit_check(struct kunit *test, bool fatal, bool ok, const char *where, int line,
		 const char *format, ...);

#define KUNIT_CHECK(test, fatal, ok, ...) \
	kunit_check(test, fatal, ok, __FILE__, __LINE__, __VA_ARGS__)

/* @op is an operator, which parentheses would break. */
#define KUNIT_COMPARE(test, fatal, a, op, b, format, ...) ({				\
	long long kunit_a = (a), kunit_b = (b);						\
	KUNIT_CHECK(test, fatal, kunit_a op kunit_b, "%s: %lld, %lld " format,		\
		    #a " " #op " " #b, kunit_a, kunit_b, ##__VA_ARGS__);		\
})

#define KUNIT_STREQ(test, fatal, a, b) ({						\
	const char *kunit_a = (a), *kunit_b = (b);					\
	KUNIT_CHECK(test, fatal, !strcmp(kunit_a, kunit_b), "\"%s\" is not \"%s\"",	\
		    kunit_a, kunit_b);							\
})

#define KUNIT_EXPECT_TRUE(t, ok)		KUNIT_CHECK(t, false, ok, "%s", #ok)
#define KUNIT_ASSERT_TRUE(t, ok)		KUNIT_CHECK(t, true, ok, "%s", #ok)
#define KUNIT_EXPECT_TRUE_MSG(t, ok, ...)	KUNIT_CHECK(t, false, ok, __VA_ARGS__)
#define KUNIT_ASSERT_TRUE_MSG(t, ok, ...)	KUNIT_CHECK(t, true, ok, __VA_ARGS__)
#define KUNIT_EXPECT_FALSE(t, bad)		KUNIT_EXPECT_TRUE(t, !(bad))
#define KUNIT_ASSERT_FALSE(t, bad)		KUNIT_ASSERT_TRUE(t, !(bad))
#define KUNIT_ASSERT_NOT_NULL(t, pointer)	KUNIT_ASSERT_TRUE(t, pointer)
#define KUNIT_EXPECT_EQ(t, a, b)		KUNIT_COMPARE(t, false, a, ==, b, "")
#define KUNIT_ASSERT_EQ(t, a, b)		KUNIT_COMPARE(t, true, a, ==, b, "")
#define KUNIT_EXPECT_EQ_MSG(t, a, b, ...)	KUNIT_COMPARE(t, false, a, ==, b, __VA_ARGS__)
#define KUNIT_ASSERT_EQ_MSG(t, a, b, ...)	KUNIT_COMPARE(t, true, a, ==, b, __VA_ARGS__)
#define KUNIT_EXPECT_LE(t, a, b)		KUNIT_COMPARE(t, false, a, <=, b, "")
#define KUNIT_ASSERT_LE(t, a, b)		KUNIT_COMPARE(t, true, a, <=, b, "")
#define KUNIT_EXPECT_STREQ(t, a, b)		KUNIT_STREQ(t, false, a, b)
#define KUNIT_ASSERT_STREQ(t, a, b)		KUNIT_STREQ(t, true, a, b)

#endif /* HOST_KUNIT_TEST_H */
