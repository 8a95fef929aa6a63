// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling the writers of a file apart.
 *
 * sysfs tells neither when a file is opened nor when it is closed, and has no
 * private data for it. But the address of an open file is its own, and a later
 * file at that address starts at offset 0, where no known writer stands.
 */

#include <linux/slab.h>

#include "display.h"

/* With more, the one that has been idle longest is forgotten: its file is probably closed. */
#define ISSI_MAX_WRITERS	16

/* Returns the writer whose last write @io continues, or NULL. */
struct issi_writer *issi_writer_find(struct list_head *writers, const struct issi_io *io)
{
	struct issi_writer *writer;

	list_for_each_entry(writer, writers, link) {
		if (writer->file == io->file && writer->offset == io->offset)
			return writer;
	}

	return NULL;
}

/* The same, but makes a new one, with @size bytes of data, if there is none. */
struct issi_writer *issi_writer_get(struct list_head *writers, const struct issi_io *io,
				    size_t size)
{
	struct issi_writer *other, *next, *writer = issi_writer_find(writers, io);
	unsigned int count = 1;

	if (writer)
		return writer;

	writer = kzalloc(struct_size(writer, data, size), GFP_KERNEL);
	if (!writer)
		return NULL;

	list_for_each_entry_safe(other, next, writers, link) {
		if (other->file == io->file || ++count > ISSI_MAX_WRITERS)
			issi_writer_forget(other);
	}

	writer->file = io->file;
	list_add(&writer->link, writers);

	return writer;
}

/* Notes that all of @io has been taken. */
void issi_writer_advance(struct list_head *writers, struct issi_writer *writer,
			 const struct issi_io *io)
{
	writer->offset = io->offset + io->count;
	list_move(&writer->link, writers);
}

void issi_writer_forget(struct issi_writer *writer)
{
	list_del(&writer->link);
	kfree(writer);
}

void issi_writers_forget(struct list_head *writers)
{
	while (!list_empty(writers))
		issi_writer_forget(list_first_entry(writers, struct issi_writer, link));
}
