// SPDX-License-Identifier: GPL-2.0-only
/*
 * The one path to the chip. A change, a retry, a resume and a resync are the
 * same operation: compose the scene and send what differs from the shadow.
 */

#include "core.h"

#define ISSI_IDLE_MS		5000

/* Makes the next update write every register. That never shows on a chip that was right. */
void issi_doubt_registers(struct issi_chip *chip)
{
	issi_shadow_forget_all(&chip->shadow);
	chip->asleep = false;
}

/* Tells the layers that the chip's engines may have stopped, or that they @surely have. */
void issi_doubt_engines(struct issi_chip *chip, bool surely)
{
	const struct issi_layer *layer;

	issi_for_each_layer(layer) {
		if (layer->lost)
			layer->lost(chip, surely);
	}
}

/* Has the next update set the chip up afresh. */
void issi_presume_lost(struct issi_chip *chip)
{
	chip->shadow.lost = false;
	issi_doubt_registers(chip);
	issi_doubt_engines(chip, true);
}

/* A follower's engines have stood still while its leader's clock did. */
static void issi_follow_clock(struct issi_chip *chip)
{
	if (chip->scene.unclocked == READ_ONCE(chip->sync.lacks_clock))
		return;

	chip->scene.unclocked = !chip->scene.unclocked;
	chip->scene.outdated = true;
	if (!chip->scene.unclocked)
		issi_doubt_engines(chip, true);
}

/* Decides whether the chip should be out of software shutdown. */
static bool issi_should_run(struct issi_chip *chip)
{
	struct issi_scene *scene = &chip->scene;

	if (!issi_scene_is_idle(chip) || chip->sync_role == ISSI_SYNC_LEADER) {
		scene->idle_at = KTIME_MAX;
		return true;
	}

	if (scene->idle_at == KTIME_MAX)
		scene->idle_at = ktime_add_ms(scene->now, ISSI_IDLE_MS);

	return !issi_time_has_come(chip, scene->idle_at);
}

static int issi_draw(struct issi_chip *chip)
{
	const struct issi_chip_info *info = chip->info;
	bool wakes = chip->asleep && chip->scene.running;
	int ret;

	chip->asleep = false;

	/* A paged chip fell asleep dark and on its function page: waking first saves a select. */
	if (wakes && info->registers.paging != ISSI_PAGING_NONE) {
		ret = info->ops->set_running(chip, true);
		if (ret)
			return ret;
	}

	ret = info->ops->draw(chip) ?: info->ops->set_running(chip, chip->scene.running);
	if (ret)
		return ret;

	chip->asleep = !chip->scene.running;
	chip->scene.rescaled = false;
	bitmap_zero(chip->scene.changed, chip->outputs);

	return 0;
}

/* Makes one attempt to bring the chip up to date. */
int issi_send(struct issi_chip *chip)
{
	const struct issi_layer *layer;
	int ret;

	lockdep_assert_held(&chip->lock);

	ret = issi_power_up(chip);
	if (ret)
		return ret;

	chip->scene.now = ktime_get();
	ret = issi_status_refresh(chip);
	if (ret)
		return ret;

	if (chip->shadow.lost)
		issi_presume_lost(chip);

	issi_follow_clock(chip);
	issi_scene_compose(chip);
	chip->scene.running = issi_should_run(chip);

	ret = issi_draw(chip);
	if (ret)
		return ret;

	issi_for_each_layer(layer) {
		if (layer->sent)
			layer->sent(chip);
	}

	return 0;
}
