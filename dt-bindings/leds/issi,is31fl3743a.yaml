# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3743a.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3743A and IS31FL3743B 11x18 matrix controllers

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  A matrix of 11 SW by 18 CS lines with 8-bit PWM; the IS31FL3743A is on I2C and
  the IS31FL3743B on SPI. An output's number is 18 * (SW - 1) + CS - 1, from 0
  to 197. Each output has its own current limit. issi,rext-ohms is the resistor
  on ISET.

properties:
  compatible:
    enum:
      - issi,is31fl3743a
      - issi,is31fl3743b

  reg:
    maxItems: 1

  issi,sw-pull-ohms:
    description: The de-ghost pull-down on the SW lines, or 0 for none.
    enum: [0, 500, 1000, 2000, 4000, 8000]
    default: 2000

  issi,cs-pull-ohms:
    description: The de-ghost pull-up on the CS lines, or 0 for none.
    enum: [0, 500, 1000, 2000, 4000, 8000]
    default: 2000

  issi,sw-pull-always-on:
    description:
      The SW resistors stay connected while their line is driven. They are
      then 1000 to 8000 ohms, and otherwise at most 2000.
    type: boolean

  issi,cs-pull-always-on:
    description:
      The CS resistors stay connected while their line is driven. They are
      then 1000 to 8000 ohms, and otherwise at most 2000.
    type: boolean

  issi,scan-lines:
    description:
      How many SW lines the chip lights in turn, or 0 to use the CS lines as
      plain current sinks. By default, up to the highest in use and at least 2.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]

  issi,phase-delay:
    description: Turn on the 180 degree phase delay, which evens out the load.
    type: boolean

  issi,high-logic-levels:
    description: Input thresholds are 2.4 V and 0.6 V, not 1.4 V and 0.4 V.
    type: boolean

  issi,spread-spectrum-percent:
    description: Sweep the clock this far either way. By default it is steady.
    enum: [5, 15, 24, 34]

  issi,spread-spectrum-period-us:
    description: The time of one sweep.
    enum: [660, 820, 1200, 1980]
    default: 1980

  issi,thermal-rolloff-celsius:
    description: The die temperature above which the current is reduced.
    enum: [90, 100, 120, 140]
    default: 140

  issi,thermal-rolloff-percent:
    description: The share of the current that is left above that temperature.
    enum: [30, 55, 75, 100]
    default: 100

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 197
            - const: 0xffff

  '^(multi-)?led@[0-9a-f]+$':
    type: object
    $ref: '#/$defs/output'
    patternProperties:
      '^led@[0-9a-f]+$':
        type: object
        $ref: '#/$defs/output'

required:
  - compatible
  - reg

dependencies:
  issi,spread-spectrum-period-us: ['issi,spread-spectrum-percent']

allOf:
  - $ref: issi,leds-common.yaml#
  - $ref: issi,leds-rext.yaml#
  - $ref: issi,leds-sync.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: issi,is31fl3743a
    then:
      properties:
        reg:
          minimum: 0x20
          maximum: 0x2f
    else:
      $ref: /schemas/spi/spi-peripheral-props.yaml#
      properties:
        spi-max-frequency:
          maximum: 12000000
        issi,high-logic-levels: false
  - if:
      required:
        - issi,sw-pull-always-on
    then:
      properties:
        issi,sw-pull-ohms:
          minimum: 1000
    else:
      properties:
        issi,sw-pull-ohms:
          maximum: 2000
  - if:
      required:
        - issi,cs-pull-always-on
    then:
      properties:
        issi,cs-pull-ohms:
          minimum: 1000
    else:
      properties:
        issi,cs-pull-ohms:
          maximum: 2000

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        maximum: 197
      led-sources:
        items:
          maximum: 197

examples:
  - |
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@20 {
            compatible = "issi,is31fl3743a";
            reg = <0x20>;
            #address-cells = <1>;
            #size-cells = <0>;
            issi,rext-ohms = <10000>;
            issi,max-total-microamp = <90000>;
            issi,sw-pull-ohms = <8000>;
            issi,sw-pull-always-on;
            issi,phase-delay;
            issi,spread-spectrum-percent = <15>;
            issi,spread-spectrum-period-us = <820>;
            issi,thermal-rolloff-celsius = <100>;
            issi,thermal-rolloff-percent = <55>;

            led@24 {
                reg = <IS31FL3743A_SW_CS(3, 1)>;
                color = <LED_COLOR_ID_WHITE>;
                function = LED_FUNCTION_POWER;
                default-state = "on";
                default-brightness = <64>;
                retain-state-suspended;
                led-max-microamp = <10000>;
            };

            display {
                function = LED_FUNCTION_KBD_BACKLIGHT;
                issi,columns = <18>;
                issi,rows = <2>;
            };
        };
    };
...
