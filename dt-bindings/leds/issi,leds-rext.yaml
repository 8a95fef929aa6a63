# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,leds-rext.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI LED controllers whose current a resistor sets

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description:
  Their current settings are fractions of what the resistor allows, so a limit
  in microamps can be met only when the resistor is known.

properties:
  issi,rext-ohms:
    description: The resistor that sets the full-scale current.
    minimum: 1

if:
  not:
    required:
      - issi,rext-ohms
then:
  properties:
    led-max-microamp: false
    issi,max-total-microamp: false
  patternProperties:
    '^(display|(multi-)?led)(@[0-9a-f]+)?$':
      properties:
        led-max-microamp: false
      patternProperties:
        '^led@[0-9a-f]+$':
          properties:
            led-max-microamp: false

additionalProperties: true
