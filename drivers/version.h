/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The project's version. DKMS, the Debian package and the Python package take
 * what stands between the only quotation marks of this file.
 */

#ifndef ISSI_VERSION_H
#define ISSI_VERSION_H

#define ISSI_VERSION "1.3.0"

#endif
