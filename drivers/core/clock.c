// SPDX-License-Identifier: GPL-2.0-only
/* Chips that share a clock: the followers must be set up before the leader starts it */

#include <linux/list.h>

#include "core.h"
#include "led.h"

#define ISSI_SYNC_ROLE		"issi,sync-role"
#define ISSI_SYNC_FOLLOWERS	"issi,sync-followers"

static const char *const issi_sync_roles[] = {
	[ISSI_SYNC_LEADER] = "leader",
	[ISSI_SYNC_FOLLOWER] = "follower",
};

/* The followers that are set up */
static LIST_HEAD(issi_followers);
static DEFINE_MUTEX(issi_followers_lock);

struct issi_clock_link {
	struct device *leader;
	struct device *follower;
};

/* By its ends, since the link is already gone if the follower's device went first */
static void issi_clock_unlink(void *data)
{
	struct issi_clock_link *link = data;

	device_link_remove(link->leader, link->follower);
	put_device(link->follower);
}

static int issi_clock_link(struct issi_chip *leader, struct issi_chip *follower)
{
	struct issi_clock_link *link;
	struct issi_led *led;

	link = devm_kmalloc(leader->dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;

	/* Orders suspend and resume. Stateless, so that either can be unbound alone. */
	if (!device_link_add(leader->dev, follower->dev, DL_FLAG_STATELESS))
		return dev_err_probe(leader->dev, -EINVAL, "cannot link to %s\n",
				     dev_name(follower->dev));

	link->leader = leader->dev;
	link->follower = get_device(follower->dev);

	issi_for_each_led(led, follower)
		leader->clock_modes |= led->modes & ~BIT(ISSI_ACTIVE);

	return devm_add_action_or_reset(leader->dev, issi_clock_unlink, link);
}

static int issi_clock_await(struct issi_chip *leader, const struct fwnode_handle *node)
{
	struct issi_chip *follower;

	if (!fwnode_device_is_available(node))
		return 0;

	if (fwnode_property_match_string(node, ISSI_SYNC_ROLE, "follower") < 0)
		return issi_refuse(leader, dev_fwnode(leader->dev),
				   "%s names %pfw, allowed: chips whose %s is \"follower\"",
				   ISSI_SYNC_FOLLOWERS, node, ISSI_SYNC_ROLE);

	guard(mutex)(&issi_followers_lock);

	list_for_each_entry(follower, &issi_followers, follower_node) {
		if (dev_fwnode(follower->dev) == node)
			return issi_clock_link(leader, follower);
	}

	return dev_err_probe(leader->dev, -EPROBE_DEFER, "waiting for follower %pfw\n", node);
}

/* Reads the chip's role; a leader's probe is deferred until its followers are set up. */
int issi_clock_parse(struct issi_chip *chip)
{
	const struct fwnode_handle *node = dev_fwnode(chip->dev);
	int count = fwnode_property_count_u32(node, ISSI_SYNC_FOLLOWERS);
	struct fwnode_handle *follower;
	int i, ret;

	ret = issi_read_word(chip, node, ISSI_SYNC_ROLE, issi_sync_roles,
			     ARRAY_SIZE(issi_sync_roles));
	if (ret < 0)
		return ret;

	chip->sync_role = ret;
	if (chip->sync_role != ISSI_SYNC_NONE && !chip->info->has_sync)
		return issi_refuse(chip, node, "%s is \"%s\", allowed: none, there is no SYNC pin",
				   ISSI_SYNC_ROLE, issi_sync_roles[chip->sync_role]);

	if (count > 0 && chip->sync_role != ISSI_SYNC_LEADER)
		return issi_refuse(chip, node, "%s is present, allowed: only if %s is \"leader\"",
				   ISSI_SYNC_FOLLOWERS, ISSI_SYNC_ROLE);

	for (i = 0; i < count; i++) {
		follower = fwnode_find_reference(node, ISSI_SYNC_FOLLOWERS, i);
		if (IS_ERR_OR_NULL(follower))
			return issi_refuse(chip, node, "%s entry %d is no node, allowed: phandles",
					   ISSI_SYNC_FOLLOWERS, i);

		ret = issi_clock_await(chip, follower);
		fwnode_handle_put(follower);
		if (ret)
			return ret;
	}

	return 0;
}

static void issi_clock_withdraw(void *data)
{
	struct issi_chip *chip = data;

	guard(mutex)(&issi_followers_lock);
	list_del(&chip->follower_node);
}

/* Lets a leader that waits for this chip go ahead. */
int issi_clock_publish(struct issi_chip *chip)
{
	if (chip->sync_role != ISSI_SYNC_FOLLOWER)
		return 0;

	mutex_lock(&issi_followers_lock);
	list_add(&chip->follower_node, &issi_followers);
	mutex_unlock(&issi_followers_lock);

	return devm_add_action_or_reset(chip->dev, issi_clock_withdraw, chip);
}
