// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command table against a second reading of the datasheets, model by model
 * and in their order. A word below is a command's letters, the bytes of its
 * fixed parameters, and what follows them: s for a string, n and N for counted
 * bytes and words, p for a picture.
 */
#include <kunit/test.h>
#include <linux/string.h>

#include "protocol/scan.h"
#include "protocol/syntax.h"

#define TFT_COMMANDS \
	"GS4 GX1N GY1N ST1 " \
	"FT2 TW5 TP2 TC1 TS0 TR0 TA0 TE0 TV0 TJ0 TQ0 TI0 FD2 DL0 DS0 DF1 DI0 " \
	"FZ2 ZF1 ZZ2 ZY2 ZJ1 ZW1 ZL4s ZC4s ZR4s ZB9s ZT0s FG2 GR8 GD8 GW4 GP4 GZ2 GM1 " \
	"RL8 RS8 RF9 RI8 RC12 FM2 RM9 RO9 FR3 RE2 RR8 FU2 UZ2 UW1 UX1 UT1 UI5 UL4p UR0 UH8 " \
	"FW2 WZ2 WW1 WX1 WT1 WI6 WD8 WY2 WC2 WN1 WP1 WF2 WM2 WL1 " \
	"FB3 BM1 BE1 BB1 BR12 BL12 BO12 BU12 BA2 BN1 BS1 BD2 FX2 BF1 BZ2 BY2 BW1 BX5s " \
	"IP9 IA2 IN1 IS1 ID2 FI2 IF1 IZ2 IY2 IW1 IX5s " \
	"V@3 VA1 VD1 VK4 VM2 VB2 V+2 VR1 FV3 VF2 VZ3 VY3 VW2 VE1s VS1 VT1 VG5 " \
	"MN1 MT1 MP1 MB1 MX1 MC1 MV1 ML3 MU3 MK1 MW0 MR0 MG2 ME3 MA3 MJ3 MD5 MZ2 MS1 " \
	"YH1 YN0 YP0 YZ1 YL1 YB1 Y+1 Y@0 YW2 YR1 YA1 YI1 YM3 YD3 YX2 YE3 " \
	"FP4 X1 KA1 YS1 SB0n SV0 SJ0 SI0 FE6 AE2 FC4 AC4 AR1 FA2 AF1 AZ2 AY2 AW1 AO2 " \
	"AT10s AU6s AK10s AJ6s AD10 AH8 AB1 A+1 AA1 AI1 AS1 AQ1 AN1 AP2 AX1 AG1 AL2 AV5 A@0 "

#define MONO_COMMANDS \
	"TP2 TC1 TS0 TR0 TA0 TE0 TV0 ZL2s ZC2s ZR2s ZF1 ZZ2 ZY1 ZW1 ZV1 ZB1 ZT0s " \
	"GR4 GD4 GW2 GP2 GZ2 GV1 RL4 RI4 RS4 RM5 RO5 RR5 RT5 UC2 UI3 UL2p UZ2 UW1 UV1 UB1 UH4 " \
	"DL0 DI0 DS0 DA0 DE0 DC0 DN0 QL4 QI4 QM5 QZ1 BR9 BL9 BO9 BU9 BA2 BZ1 BS1 BD2 " \
	"CB0 CS4 CR0 CK2 NF1 NZ2 NY1 NW1 NT1 ND3s NN0 NP0 NS0 NM1 NA0 " \
	"MN1 MT1 MM1 MG2 ME3 MA3 MJ3 MD5 MZ2 MS1 X1 YS1 YL1 YH1 YW2 SB0n SV0 SI0 KA1 " \
	"AT6s AU5s AK6s AJ5s AM7s AD5 AH4 AB1 AE1 AI1 AS1 AN1 AX1 AP2 AR1 AG1 AL2 AV3 AQ1 AA1 " \
	"AF1 AZ2 AY1 AW1 @0 "

#define E128_COMMANDS \
	"TJ0 TI0 DO1 DK1 DG1 GB1 ZJ1 QR4 QE4 QP5 MP1 MB1 YZ1 Y@0 SJ0 PD2 YR1 YA1 YI1 YD3 YM1 YE3 "

#define KIT_COMMANDS \
	"TP2 TS0 TR0 TC1 TM1 TZ1 TA0 TE0 TN0 TI0 TX0 FT2 TF1 TY1 TW9 TD2 " \
	"FD2 DL0 DS0 DF1 DI0 DA0 DE0 DU1 RL8 RS8 RF9 RI8 RM9 FO3 RO9 FR4 RT9 " \
	"FG2 GR8 GD8 GW4 GP4 GZ2 GM1 FZ2 ZL4s ZC4s ZR4s ZF1 ZZ2 ZY1 ZW1 ZM1 ZT0s " \
	"UL4p UI5 UH0 FU2 UZ2 UW1 UM1 UA1 UP1 UT1 FB3 BR13 BL13 BO13 BU13 BA2 BZ1 BS1 BD2 " \
	"CN1 CB0 CS8 CR0 CK4 CP1 QZ1 QO8 QF1 QI8 QE2 QS8 QL8 QR4 " \
	"FN3 NF1 NZ2 NY1 NW1 NT1 ND5s NN0 NP0 NS0 NM1 NA0 " \
	"AC4s AT10s AU7s AG4s AK10s AJ7s AM11s AD9 AH8 AB1 FE4 AE1 AI1 AS1 AN1 AX1 AP2 AR1 " \
	"AL2 AV5 AQ1 AA1 FA2 AF1 AZ2 AY1 AW1 @0 " \
	"MN1 MT1 MP1 MB1 MM1 MX1 MV1 MC1 ML3 MU3 MG2 ME3 MA3 MJ3 MD5 MZ2 MS1 " \
	"YW2 YR1 YA1 YI1 YM3 YL1 YS1 FP4 PI0 PD0 PS1 X1 SB0n SV0 LB0n LD0n ER2 EW1n IR2 IW1n " \
	"VA1 VD1 VK4 VR14 VL14 VO14 VU14 VB1 V@1s VE1s VS1 VT1 VG5 FV3 VF2 VZ3 VM2 VW2 "

static void expect_word(struct kunit *test, const struct edip_syntax *syntax, const char *word)
{
	const char *letters = word;
	u8 second = word[1] > '9' || word[1] == '+' ? word[1] : 0;
	const struct edip_command_def *def = edip_syntax_find(syntax, word[0], second);
	unsigned int expected = 0, fixed = 0;
	const char *param;
	char tail;

	KUNIT_ASSERT_TRUE_MSG(test, def, "%.2s is missing", letters);
	KUNIT_EXPECT_LE(test, strlen(def->params), EDIP_COMMAND_MAX_ARGS);

	for (word += second ? 2 : 1; *word >= '0' && *word <= '9'; word++)
		expected = 10 * expected + *word - '0';
	for (param = def->params; *param && strchr("bwxc", *param); param++)
		fixed += edip_param_size(syntax, *param);

	tail = *param ? *param++ : ' ';
	KUNIT_EXPECT_TRUE_MSG(test, fixed == expected && !*param &&
			      (strchr("GB7", tail) ? 'p' : tail) == *word,
			      "%.2s has the pattern %s", letters, def->params);
}

static void expect_commands(struct kunit *test, const struct edip_syntax *syntax, const char *list)
{
	unsigned int listed = 0, known = 0;

	for (; *list; list = strchr(list, ' ') + 1, listed++)
		expect_word(test, syntax, list);

	for (unsigned int first = 0; first < 256; first++) {
		if (!edip_syntax_group(syntax, first))
			continue;
		for (unsigned int second = 0; second < 256; second++)
			known += !!edip_syntax_find(syntax, first, second);
	}

	KUNIT_EXPECT_EQ(test, known, listed);
}

static void syntax_tft43(struct kunit *test)
{
	expect_commands(test, &edip_syntax_tft43, TFT_COMMANDS "DO1 ");
}

static void syntax_tft32(struct kunit *test)
{
	expect_commands(test, &edip_syntax_tft32, TFT_COMMANDS);
}

static void syntax_240(struct kunit *test)
{
	expect_commands(test, &edip_syntax_240, MONO_COMMANDS);
}

static void syntax_128(struct kunit *test)
{
	expect_commands(test, &edip_syntax_128, MONO_COMMANDS E128_COMMANDS);
}

static void syntax_kit(struct kunit *test)
{
	expect_commands(test, &edip_syntax_kit, KIT_COMMANDS);
}

static struct kunit_case syntax_cases[] = {
	KUNIT_CASE(syntax_tft43),
	KUNIT_CASE(syntax_tft32),
	KUNIT_CASE(syntax_240),
	KUNIT_CASE(syntax_128),
	KUNIT_CASE(syntax_kit),
	{ }
};

static struct kunit_suite syntax_suite = {
	.name = "edip-syntax",
	.test_cases = syntax_cases,
};

kunit_test_suite(syntax_suite);
