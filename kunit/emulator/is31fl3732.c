// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3732, and the IS31FL3731 that lacks its global current, SYNC and deep shutdown. */

#include "model.h"

#define OUTPUTS		144
#define FRAMES		8

#define REG_PAGE	0xfd
#define FUNCTION_PAGE	0x0b

#define FRAME_ON	0x00
#define FRAME_BLINK	0x12
#define FRAME_PWM	0x24
#define FRAME_SIZE	(FRAME_PWM + OUTPUTS)

#define REG_CONFIG	0x00
#define  CFG_SYNC	GENMASK(7, 6)
#define  CFG_MODE	GENMASK(4, 3)
#define  CFG_START	GENMASK(2, 0)
#define REG_PICTURE	0x01
#define REG_PLAY	0x02
#define  PLAY_LOOPS	GENMASK(6, 4)
#define  PLAY_FRAMES	GENMASK(2, 0)
#define REG_DELAY	0x03
#define REG_CURRENT	0x04
#define REG_OPTION	0x05
#define  OPTION_IC	BIT(5)
#define  OPTION_BLINK	BIT(3)
#define  OPTION_PERIOD	GENMASK(2, 0)
#define REG_AUDIO	0x06
#define REG_STATE	0x07
#define  STATE_INT	BIT(4)
#define REG_FADE	0x08
#define  FADE_OUT	GENMASK(6, 4)
#define  FADE_IN	GENMASK(2, 0)
#define REG_BREATH	0x09
#define  BREATH_ENABLE	BIT(4)
#define  BREATH_GAP	GENMASK(2, 0)
#define REG_RUN		0x0a
#define REG_AGC		0x0b
#define  AGC_FAST	BIT(4)
#define  AGC_ENABLE	BIT(3)
#define  AGC_GAIN	GENMASK(2, 0)
#define REG_RATE	0x0c
#define REG_DEGHOST	0xc2
#define  DEGHOST_ON	BIT(4)

#define FULL		1024	/* no fade */

/* What the engines make of the frames at present. */
struct fl3732_view {
	u16 fade;
	u16 audio;
	u16 frame;
	u16 blinked_off;
};

struct fl3732_times {
	u32 fade_in_us, hold_us, fade_out_us, gap_us;
};

struct fl3732_variant {
	const struct emu_regs *function_regs;
	u32 intb_pulse_ms;
	bool read_ends_pulse;
};

struct fl3732 {
	u8 page;
	u8 frames[FRAMES][FRAME_SIZE];
	u8 regs[REG_DEGHOST + 1];
	struct fl3732_view view;

	u64 blink_started_ms;
	u64 slot_started_ns;	/* of the animation's frame, or of the picture's change */
	u64 slots_played;
	bool finished;
	bool interrupt;
	ktime_t intb_until;
	bool changing;		/* a picture is fading to another */
	u8 old_picture;
	u64 next_sample_ns;
	u8 audio_frame;
};

static const struct emu_regs fl3732_frame_regs[] = {
	{ 0, FRAME_SIZE - 1, EMU_RW, 0xff },
	{ }
};

static const struct emu_regs fl3732_shared_regs[] = {
	{ REG_PICTURE, REG_PICTURE, EMU_RW, 0x07 },
	{ REG_PLAY, REG_PLAY, EMU_RW, 0x77 },
	{ REG_DELAY, REG_DELAY, EMU_RW, 0x3f },
	{ REG_OPTION, REG_OPTION, EMU_RW, 0x2f },
	{ REG_AUDIO, REG_AUDIO, EMU_RW, 0x01 },
	{ REG_STATE, REG_STATE, EMU_R },
	{ REG_FADE, REG_FADE, EMU_RW, 0x77 },
	{ REG_BREATH, REG_BREATH, EMU_RW, 0x17 },
	{ REG_AGC, REG_AGC, EMU_RW, 0x1f },
	{ REG_RATE, REG_RATE, EMU_RW, 0xff },
	{ }
};

static const struct emu_regs fl3731_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_RW, 0x1f },
	{ REG_RUN, REG_RUN, EMU_RW, 0x01 },
	{ REG_DEGHOST, REG_DEGHOST, EMU_W, DEGHOST_ON },
	{ .more = fl3732_shared_regs }
};

static const struct emu_regs fl3732_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_RW, 0xdf },
	{ REG_CURRENT, REG_CURRENT, EMU_RW, 0xff },
	{ REG_RUN, REG_RUN, EMU_RW, 0x03 },
	{ .more = fl3732_shared_regs }
};

static const struct fl3732_variant *fl3732_variant(struct emu_env *env)
{
	return env->variant;
}

static void fl3732_power_up(struct emu_env *env)
{
	struct fl3732 *chip = env->state;

	prandom_bytes_state(&env->random, chip->frames, sizeof(chip->frames));
}

static void fl3731_power_up(struct emu_env *env)
{
	struct fl3732 *chip = env->state;

	fl3732_power_up(env);
	chip->regs[REG_CURRENT] = 255;
}

static enum issi_emu_play fl3732_play(struct fl3732 *chip)
{
	return min_t(u8, FIELD_GET(CFG_MODE, chip->regs[REG_CONFIG]), ISSI_EMU_PLAY_AUDIO);
}

static struct fl3732_times fl3732_times(struct fl3732 *chip)
{
	struct fl3732_times times = { .hold_us = 11000 * (chip->regs[REG_DELAY] ?: 64) };

	if (chip->regs[REG_BREATH] & BREATH_ENABLE) {
		times.fade_in_us = 26000 << FIELD_GET(FADE_IN, chip->regs[REG_FADE]);
		times.fade_out_us = 26000 << FIELD_GET(FADE_OUT, chip->regs[REG_FADE]);
		times.gap_us = 3500 << FIELD_GET(BREATH_GAP, chip->regs[REG_BREATH]);
	}
	return times;
}

static u64 fl3732_slot_ns(struct fl3732 *chip)
{
	struct fl3732_times times = fl3732_times(chip);

	return 1000ULL * (times.fade_in_us + times.hold_us + times.fade_out_us + times.gap_us);
}

static unsigned int fl3732_animation_length(struct fl3732 *chip)
{
	return FIELD_GET(PLAY_FRAMES, chip->regs[REG_PLAY]) ?: FRAMES;
}

/* Frames still to show, the present one included; 0 for an endless animation. */
static u32 fl3732_slots_left(struct fl3732 *chip)
{
	u32 total = FIELD_GET(PLAY_LOOPS, chip->regs[REG_PLAY]) * fl3732_animation_length(chip);

	if (!total)
		return 0;
	return chip->slots_played < total ? total - chip->slots_played : 1;
}

static u8 fl3732_animation_frame(struct fl3732 *chip, unsigned int position)
{
	return (FIELD_GET(CFG_START, chip->regs[REG_CONFIG]) + position) % FRAMES;
}

static u16 fl3732_ramp(u64 elapsed_us, u32 duration_us)
{
	return elapsed_us < duration_us ? div_u64(elapsed_us * FULL, duration_us) : FULL;
}

static u64 fl3732_slot_elapsed_us(struct emu_env *env)
{
	struct fl3732 *chip = env->state;

	return div_u64(env->run_ns - chip->slot_started_ns, 1000);
}

static void fl3732_count_slots(struct emu_env *env)
{
	struct fl3732 *chip = env->state;
	u64 slot_ns = fl3732_slot_ns(chip);
	u64 passed = div64_u64(env->run_ns - chip->slot_started_ns, slot_ns);
	u32 left = fl3732_slots_left(chip);

	chip->finished = left && passed >= left;
	if (chip->finished)
		passed = left;
	chip->slots_played += passed;
	chip->slot_started_ns += passed * slot_ns;
	if (!chip->finished)
		return;

	/* A timer that runs late on a busy machine must not swallow the pulse. */
	chip->interrupt = true;
	chip->intb_until = ktime_add_ms(env->now, fl3732_variant(env)->intb_pulse_ms);
	if (!env->intb_wired)
		chip->intb_until -= env->run_ns - chip->slot_started_ns;
}

static void fl3732_view_animation(struct emu_env *env, struct fl3732_view *view)
{
	struct fl3732 *chip = env->state;
	struct fl3732_times times = fl3732_times(chip);
	unsigned int length = fl3732_animation_length(chip);
	u32 shown_us = times.fade_in_us + times.hold_us;
	u64 elapsed_us;

	if (!chip->finished)
		fl3732_count_slots(env);

	elapsed_us = fl3732_slot_elapsed_us(env);
	view->frame = fl3732_animation_frame(chip, chip->finished ? length :
					     emu_rem(chip->slots_played, length));
	if (chip->finished || elapsed_us < shown_us)
		view->fade = fl3732_ramp(elapsed_us, times.fade_in_us);
	else
		view->fade = FULL - fl3732_ramp(elapsed_us - shown_us, times.fade_out_us);
}

static void fl3732_view_picture(struct emu_env *env, struct fl3732_view *view)
{
	struct fl3732 *chip = env->state;
	struct fl3732_times times = fl3732_times(chip);
	u32 dark_us = times.fade_out_us + times.gap_us;
	u64 elapsed_us = fl3732_slot_elapsed_us(env);

	view->frame = chip->regs[REG_PICTURE];
	chip->changing &= elapsed_us < dark_us + times.fade_in_us;
	if (!chip->changing)
		return;

	if (elapsed_us < dark_us) {
		view->frame = chip->old_picture;
		view->fade = FULL - fl3732_ramp(elapsed_us, times.fade_out_us);
	} else {
		view->fade = fl3732_ramp(elapsed_us - dark_us, times.fade_in_us);
	}
}

/* The datasheet gives no figures for the AGC: here it draws any signal to full scale. */
static u32 fl3732_audio_level(struct emu_env *env, u64 at_ns)
{
	static const u16 gains[] = { 1000, 1413, 1995, 2818, 3981, 5623, 7943, 11220 };
	struct fl3732 *chip = env->state;
	u8 agc = chip->regs[REG_AGC];
	u32 level = emu_audio_level(env, gains[FIELD_GET(AGC_GAIN, agc)]);
	u64 steady_us = div_u64(at_ns - min(at_ns, env->audio_since_ns), 1000);

	if (!level || !(agc & AGC_ENABLE))
		return level;
	return level + (ISSI_EMU_AUDIO_FULL_MV - level) *
		       fl3732_ramp(steady_us, agc & AGC_FAST ? 100000 : 1000000) / FULL;
}

static u32 fl3732_sample_period_us(struct fl3732 *chip)
{
	return 46 * (chip->regs[REG_RATE] ?: 256);
}

static void fl3732_view_audio(struct emu_env *env, struct fl3732_view *view)
{
	struct fl3732 *chip = env->state;
	u32 period_ns = fl3732_sample_period_us(chip) * 1000;

	if (env->run_ns >= chip->next_sample_ns) {
		u32 age_ns = emu_rem(env->run_ns - chip->next_sample_ns, period_ns);
		u64 sampled_ns = env->run_ns - age_ns;

		chip->audio_frame = fl3732_audio_level(env, sampled_ns) * FRAMES /
				    (ISSI_EMU_AUDIO_FULL_MV + 1);
		chip->next_sample_ns = sampled_ns + period_ns;
	}
	view->frame = chip->audio_frame;
}

static u32 fl3732_blink_period_ms(struct fl3732 *chip)
{
	u8 option = chip->regs[REG_OPTION];

	return option & OPTION_BLINK ? 270 * FIELD_GET(OPTION_PERIOD, option) : 0;
}

static bool fl3732_advance(struct emu_env *env)
{
	struct fl3732_view view = { .fade = FULL, .audio = ISSI_EMU_AUDIO_FULL_MV };
	struct fl3732 *chip = env->state;
	u32 blink_ms = fl3732_blink_period_ms(chip);

	if (fl3732_play(chip) == ISSI_EMU_PLAY_PICTURE)
		fl3732_view_picture(env, &view);
	else if (fl3732_play(chip) == ISSI_EMU_PLAY_ANIMATION)
		fl3732_view_animation(env, &view);
	else
		fl3732_view_audio(env, &view);

	if (chip->regs[REG_AUDIO])
		view.audio = fl3732_audio_level(env, env->run_ns);
	if (blink_ms)
		view.blinked_off = emu_rem(env->run_ms - chip->blink_started_ms, blink_ms) >=
				   blink_ms / 2;

	swap(view, chip->view);
	return memcmp(&view, &chip->view, sizeof(view));
}

static bool fl3732_intb(struct emu_env *env, u64 *next_ns)
{
	struct fl3732 *chip = env->state;

	if (env->now < chip->intb_until) {
		*next_ns = chip->intb_until - env->now;
		return true;
	}

	if (env->power == ISSI_EMU_RUNNING && fl3732_play(chip) == ISSI_EMU_PLAY_ANIMATION &&
	    !chip->finished && fl3732_slots_left(chip))
		*next_ns = chip->slot_started_ns + fl3732_slots_left(chip) * fl3732_slot_ns(chip) -
			   env->run_ns;
	return false;
}

/* With the IC bit, the first frame's PWM bytes serve for all. */
static unsigned int fl3732_pwm_frame(struct fl3732 *chip, unsigned int frame)
{
	return chip->regs[REG_OPTION] & OPTION_IC ? 0 : frame;
}

static int fl3732_write_frame(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3732 *chip = env->state;
	u8 *frame = chip->frames[chip->page];

	if (env->power < ISSI_EMU_SOFTWARE_SHUTDOWN) {
		emu_violation(env, ISSI_EMU_NO_ACCESS,
			      "frame written in deep shutdown or while SDB is low");
		return EMU_NOTHING;
	}
	if (!emu_may_write(env, fl3732_frame_regs, chip->page, reg, value) || frame[reg] == value)
		return EMU_NOTHING;

	frame[reg] = value;
	if (env->power != ISSI_EMU_RUNNING)
		return EMU_NOTHING;
	if (reg < FRAME_PWM)
		return EMU_EVERYTHING;

	if (chip->page == fl3732_pwm_frame(chip, chip->view.frame))
		emu_count_tear(env);
	return reg - FRAME_PWM;
}

static void fl3732_enter_mode(struct emu_env *env)
{
	struct fl3732 *chip = env->state;

	chip->slot_started_ns = env->run_ns;
	chip->next_sample_ns = env->run_ns;
	chip->slots_played = 0;
	chip->finished = false;
	chip->changing = false;
}

static int fl3732_write_function(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3732 *chip = env->state;
	enum issi_emu_play play = fl3732_play(chip);
	u32 blink_ms = fl3732_blink_period_ms(chip);
	/* Nothing says that an animation survives a write of 00h, even of the same value. */
	bool restarts = reg == REG_CONFIG && play == ISSI_EMU_PLAY_ANIMATION;

	if (!emu_may_write(env, fl3732_variant(env)->function_regs, FUNCTION_PAGE, reg, value))
		return EMU_NOTHING;

	if (reg <= REG_RATE)
		env->unwritten &= ~BIT(reg);
	if (chip->regs[reg] == value && !restarts)
		return EMU_NOTHING;

	chip->regs[reg] = value;
	if (fl3732_play(chip) != play || restarts)
		fl3732_enter_mode(env);
	if (fl3732_blink_period_ms(chip) != blink_ms)
		chip->blink_started_ms = env->run_ms;

	if (reg == REG_PICTURE && play == ISSI_EMU_PLAY_PICTURE) {
		chip->changing = env->power == ISSI_EMU_RUNNING;
		chip->old_picture = chip->view.frame;
		chip->slot_started_ns = env->run_ns;
	}
	return EMU_EVERYTHING;
}

static int fl3732_write(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3732 *chip = env->state;

	if (reg != REG_PAGE)
		return chip->page == FUNCTION_PAGE ? fl3732_write_function(env, reg, value) :
						     fl3732_write_frame(env, reg, value);

	if (value < FRAMES || value == FUNCTION_PAGE)
		chip->page = value;
	else
		emu_violation(env, ISSI_EMU_FORBIDDEN_VALUE, "there is no page %u", value);
	return EMU_NOTHING;
}

static u8 fl3732_read_state(struct emu_env *env)
{
	struct fl3732 *chip = env->state;
	u8 state = chip->view.frame | (chip->interrupt ? STATE_INT : 0);

	chip->interrupt = false;
	if (fl3732_variant(env)->read_ends_pulse)
		chip->intb_until = 0;
	return state;
}

static u8 fl3732_read(struct emu_env *env, u8 reg)
{
	struct fl3732 *chip = env->state;

	if (reg == REG_PAGE) {
		emu_violation(env, ISSI_EMU_WRITE_ONLY, "FDh is write-only");
	} else if (chip->page == FUNCTION_PAGE) {
		if (emu_may_read(env, fl3732_variant(env)->function_regs, FUNCTION_PAGE, reg))
			return reg == REG_STATE ? fl3732_read_state(env) : chip->regs[reg];
	} else if (env->power != ISSI_EMU_SOFTWARE_SHUTDOWN) {
		emu_violation(env, ISSI_EMU_NO_ACCESS, "frame read outside software shutdown");
	} else if (emu_may_read(env, fl3732_frame_regs, chip->page, reg)) {
		return chip->frames[chip->page][reg];
	}
	return 0;
}

static void fl3732_scramble(struct emu_env *env)
{
	struct fl3732 *chip = env->state;
	u8 page = emu_random_below(env, FRAMES + 1);

	emu_scramble_regs(env, fl3732_variant(env)->function_regs, chip->regs);
	chip->regs[REG_RUN] = 1;
	chip->regs[REG_CURRENT] |= 0x80;
	chip->page = page < FRAMES ? page : FUNCTION_PAGE;
	chip->interrupt = emu_random_below(env, 2);
	chip->blink_started_ms = env->run_ms;
	fl3732_enter_mode(env);
}

static enum issi_emu_power fl3732_shutdown_state(struct emu_env *env)
{
	struct fl3732 *chip = env->state;

	if (chip->regs[REG_RUN] > 1)
		return ISSI_EMU_DEEP_SHUTDOWN;
	return chip->regs[REG_RUN] ? ISSI_EMU_RUNNING : ISSI_EMU_SOFTWARE_SHUTDOWN;
}

static enum issi_emu_sync fl3732_sync_role(struct emu_env *env)
{
	struct fl3732 *chip = env->state;

	return emu_sync_from_field(FIELD_GET(CFG_SYNC, chip->regs[REG_CONFIG]));
}

static bool fl3732_bit(struct fl3732 *chip, unsigned int frame, u8 base, unsigned int output)
{
	return chip->frames[frame][base + output / 8] & BIT(output % 8);
}

static u8 fl3732_pwm(struct fl3732 *chip, unsigned int frame, unsigned int output)
{
	if (!fl3732_bit(chip, frame, FRAME_ON, output))
		return 0;
	return chip->frames[fl3732_pwm_frame(chip, frame)][FRAME_PWM + output];
}

static bool fl3732_in_animation(struct fl3732 *chip, unsigned int output)
{
	if (fl3732_play(chip) != ISSI_EMU_PLAY_ANIMATION || chip->finished)
		return false;

	for (unsigned int i = 0; i < fl3732_animation_length(chip); i++)
		if (fl3732_pwm(chip, fl3732_animation_frame(chip, i), output))
			return true;
	return false;
}

static struct emu_drive fl3732_drive(struct emu_env *env, unsigned int output)
{
	struct fl3732 *chip = env->state;
	const struct fl3732_view *view = &chip->view;
	u32 pwm = fl3732_pwm(chip, view->frame, output);
	bool blinks = pwm && fl3732_blink_period_ms(chip) &&
		      fl3732_bit(chip, view->frame, FRAME_BLINK, output);

	if (blinks && view->blinked_off)
		pwm = 0;

	return (struct emu_drive){
		/* GCC / 255 x 680 V / REXT */
		.peak_ua = div_u64(div_u64(680000000ULL * chip->regs[REG_CURRENT], 255),
				   env->rext_ohms),
		.full_ppm = EMU_PPM * 10 / 105,
		.duty = pwm * view->fade * view->audio / (FULL * ISSI_EMU_AUDIO_FULL_MV),
		.duty_max = 255,
		.enabled = fl3732_bit(chip, view->frame, FRAME_ON, output),
		.animated = blinks || fl3732_in_animation(chip, output),
	};
}

static void fl3732_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	struct fl3732 *chip = env->state;
	u8 agc = chip->regs[REG_AGC];

	settings->play = fl3732_play(chip);
	settings->frame_on_show = chip->view.frame;
	settings->blink_period_ms = fl3732_blink_period_ms(chip);
	settings->deghost = chip->regs[REG_DEGHOST];
	settings->audio_intensity = chip->regs[REG_AUDIO];
	settings->audio_gain_db = 3 * FIELD_GET(AGC_GAIN, agc);
	settings->sample_period_us = fl3732_sample_period_us(chip);
	if (agc & AGC_ENABLE)
		settings->agc = agc & AGC_FAST ? ISSI_EMU_AGC_FAST : ISSI_EMU_AGC_SLOW;
}

#define FL373X_SHARED_MODEL \
	.state_size = sizeof(struct fl3732), \
	.output_count = OUTPUTS, \
	.default_rext_ohms = 20000, \
	.scramble = fl3732_scramble, \
	.write = fl3732_write, \
	.read = fl3732_read, \
	.advance = fl3732_advance, \
	.intb = fl3732_intb, \
	.shutdown_state = fl3732_shutdown_state, \
	.drive = fl3732_drive, \
	.settings = fl3732_settings

const struct emu_model emu_3732_family[] = {
	{
		.name = "is31fl3731",
		.variant = &(const struct fl3732_variant){ fl3731_regs, 7, false },
		.max_bus_hz = 400000,
		.first_address = 0x74,
		.addresses = 0x000f,
		.deaf_while_sdb_low = true,
		.power_up = fl3731_power_up,
		FL373X_SHARED_MODEL,
	}, {
		.name = "is31fl3732",
		.variant = &(const struct fl3732_variant){ fl3732_regs, 9, true },
		.max_bus_hz = 1000000,
		.first_address = 0x50,
		.addresses = 0xffff,
		.unsure_after_sag = GENMASK(REG_RATE, REG_CONFIG) & ~BIT(REG_STATE),
		.power_up = fl3732_power_up,
		.sync_role = fl3732_sync_role,
		FL373X_SHARED_MODEL,
	},
	{ }
};
