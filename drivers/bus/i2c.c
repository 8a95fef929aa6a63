// SPDX-License-Identifier: GPL-2.0-only
/* A regmap for a chip on I2C */

#include <linux/i2c.h>
#include <linux/regmap.h>

#include "regmap.h"

struct regmap *issi_i2c_regmap(struct i2c_client *client)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	const struct regmap_config config = {
		.reg_bits = 8,
		.val_bits = 8,
		/* regmap-i2c keeps an adapter's other limits, but not this one. */
		.use_single_read = quirks && quirks->max_comb_2nd_msg_len,
		/*
		 * The chip's lock covers the bus. This also keeps the map out of
		 * debugfs, where a dump would read write-only chips and reset others.
		 */
		.disable_locking = true,
		.can_sleep = true,
	};

	return devm_regmap_init_i2c(client, &config);
}
