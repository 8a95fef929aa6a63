# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,leds-pulls.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI matrix controllers with a choice of eight de-ghost resistors

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description:
  The chip lights one row at a time. Between rows the resistors drain the lines,
  whose charge would otherwise make dark LEDs glow. The default is 32000 ohms,
  or 8000 on the IS31FL3741.

properties:
  issi,sw-pull-ohms:
    description: The resistor on the SW lines, or 0 for none.
    enum: [0, 500, 1000, 2000, 4000, 8000, 16000, 32000]

  issi,cs-pull-ohms:
    description: The resistor on the CS lines, or 0 for none.
    enum: [0, 500, 1000, 2000, 4000, 8000, 16000, 32000]

additionalProperties: true
