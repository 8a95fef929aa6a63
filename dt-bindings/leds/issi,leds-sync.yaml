# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,leds-sync.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI LED controllers that share a clock

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description:
  Controllers with their SYNC pins joined multiplex their LEDs in step. One of
  them, the leader, drives the clock, and the followers take it.

properties:
  issi,sync-role:
    description: Whether the chip drives SYNC or follows it. By default neither.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [leader, follower]

  issi,sync-followers:
    description:
      The controllers that take this one's clock. They are set up before it
      starts, and are dark whenever it does not run.
    $ref: /schemas/types.yaml#/definitions/phandle-array
    items:
      maxItems: 1

if:
  required:
    - issi,sync-followers
then:
  properties:
    issi,sync-role:
      const: leader
  required:
    - issi,sync-role

additionalProperties: true
