// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chips that share a clock. The followers must be set up before their leader
 * starts it, and be dark whenever it stands still: their multiplexing stops
 * with it, and would leave one row lit all the time.
 */

#include <linux/list.h>
#include <linux/of.h>

#include "core.h"

#define ISSI_SYNC_ROLE		"issi,sync-role"
#define ISSI_SYNC_FOLLOWERS	"issi,sync-followers"

/* Nothing can darken a follower once its clock has stopped, so one failure is not the end. */
#define ISSI_SYNC_TRIES		5

static const char *const issi_sync_roles[] = {
	[ISSI_SYNC_LEADER] = "leader",
	[ISSI_SYNC_FOLLOWER] = "follower",
};

/* The leaders and followers that are set up. The lock also covers what they tell each other. */
static LIST_HEAD(issi_synced);
static DEFINE_MUTEX(issi_synced_lock);

struct issi_sync_link {
	struct device *leader;
	struct device *follower;
};

/* Returns the node that names @follower, only to be compared; NULL means a clock from elsewhere. */
static const struct fwnode_handle *issi_sync_find_leader(const struct issi_chip *follower)
{
	struct device_node *node, *named;
	int i;

	for_each_node_with_property(node, ISSI_SYNC_FOLLOWERS) {
		for (i = 0; (named = of_parse_phandle(node, ISSI_SYNC_FOLLOWERS, i)); i++) {
			of_node_put(named);
			if (named == follower->dev->of_node && of_device_is_available(node)) {
				of_node_put(node);
				return of_fwnode_handle(node);
			}
		}
	}

	return NULL;
}

/* By its ends, since the link is already gone if the follower's device went first */
static void issi_sync_unlink(void *data)
{
	struct issi_sync_link *link = data;

	device_link_remove(link->leader, link->follower);
	put_device(link->follower);
}

static int issi_sync_link(struct issi_chip *leader, struct issi_chip *follower)
{
	struct issi_sync_link *link;
	struct issi_led *led;

	link = devm_kmalloc(leader->dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;

	/* The leader suspends first and resumes last. Stateless, so that either can be unbound. */
	if (!device_link_add(leader->dev, follower->dev, DL_FLAG_STATELESS))
		return dev_err_probe(leader->dev, -EINVAL, "cannot link to %s\n",
				     dev_name(follower->dev));

	/* The leader's node may have come with a later overlay. */
	follower->sync.leader_node = dev_fwnode(leader->dev);
	link->leader = leader->dev;
	link->follower = get_device(follower->dev);

	issi_for_each_led(led, follower)
		leader->sync.clock_modes |= led->modes & ~BIT(ISSI_ACTIVE);

	return devm_add_action_or_reset(leader->dev, issi_sync_unlink, link);
}

static int issi_sync_await(struct issi_chip *leader, const struct fwnode_handle *node)
{
	struct issi_chip *follower;

	if (!fwnode_device_is_available(node))
		return 0;

	if (fwnode_property_match_string(node, ISSI_SYNC_ROLE, "follower") < 0)
		return issi_refuse(leader, dev_fwnode(leader->dev),
				   "%s names %pfw, allowed: chips whose %s is \"follower\"",
				   ISSI_SYNC_FOLLOWERS, node, ISSI_SYNC_ROLE);

	guard(mutex)(&issi_synced_lock);

	list_for_each_entry(follower, &issi_synced, sync.link) {
		if (dev_fwnode(follower->dev) == node)
			return issi_sync_link(leader, follower);
	}

	return dev_err_probe(leader->dev, -EPROBE_DEFER, "waiting for follower %pfw\n", node);
}

/* Reads the chip's role; a leader's probe is deferred until its followers are set up. */
int issi_sync_parse(struct issi_chip *chip)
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

		ret = issi_sync_await(chip, follower);
		fwnode_handle_put(follower);
		if (ret)
			return ret;
	}

	if (chip->sync_role == ISSI_SYNC_FOLLOWER)
		chip->sync.leader_node = issi_sync_find_leader(chip);

	chip->sync.lacks_clock = chip->sync.leader_node;

	return 0;
}

static void issi_sync_withdraw(void *data)
{
	struct issi_chip *chip = data;

	guard(mutex)(&issi_synced_lock);
	list_del(&chip->sync.link);
}

/* Lets the chip's leader or followers find it. */
int issi_sync_publish(struct issi_chip *chip)
{
	struct issi_chip *leader;

	if (chip->sync_role == ISSI_SYNC_NONE)
		return 0;

	mutex_lock(&issi_synced_lock);

	/* A follower that is bound again may find the clock running. */
	list_for_each_entry(leader, &issi_synced, sync.link) {
		if (dev_fwnode(leader->dev) == chip->sync.leader_node)
			WRITE_ONCE(chip->sync.lacks_clock, !leader->sync.gives_clock);
	}

	list_add(&chip->sync.link, &issi_synced);
	mutex_unlock(&issi_synced_lock);

	return devm_add_action_or_reset(chip->dev, issi_sync_withdraw, chip);
}

/* Call after a chip's clock has started, and before it stops; then the followers are dark. */
void issi_sync_tell_followers(struct issi_chip *leader, bool gives_clock)
{
	struct issi_chip *follower;
	unsigned int tries;

	if (leader->sync_role != ISSI_SYNC_LEADER || leader->sync.gives_clock == gives_clock)
		return;

	guard(mutex)(&issi_synced_lock);

	leader->sync.gives_clock = gives_clock;

	list_for_each_entry(follower, &issi_synced, sync.link) {
		if (follower->sync.leader_node != dev_fwnode(leader->dev))
			continue;

		WRITE_ONCE(follower->sync.lacks_clock, !gives_clock);
		for (tries = gives_clock ? 1 : ISSI_SYNC_TRIES; tries; tries--) {
			if (!issi_request_await(follower))
				break;
		}
	}
}
