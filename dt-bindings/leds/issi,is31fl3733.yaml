# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3733.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3733 and IS31FL3733B 12x16 matrix controllers

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  A matrix of 12 SW by 16 CS lines with 8-bit PWM and three breathing engines,
  on I2C. An output's number is 16 * (SW - 1) + CS - 1, from 0 to 191. The chip
  has one current limit. The IS31FL3733B has a choice of PWM frequencies, and
  other values for the de-ghost resistors, which keep dark LEDs from glowing.

properties:
  compatible:
    enum:
      - issi,is31fl3733
      - issi,is31fl3733b

  reg:
    minimum: 0x50
    maximum: 0x5f

  interrupts:
    description: INTB, the interrupt pin. Everything also works without it.
    maxItems: 1

  issi,pwm-frequency-hz:
    description:
      The PWM frequency of an IS31FL3733B. A lower one also lengthens the times
      that its breathing engines offer.
    enum: [1050, 2100, 4200, 8400, 26700]
    default: 8400

  issi,sw-pull-ohms:
    description: The de-ghost pull-up on the SW lines, or 0 for none.

  issi,cs-pull-ohms:
    description: The de-ghost pull-down on the CS lines, or 0 for none.

  issi,sw-pull-always-on:
    description:
      The SW resistors of an IS31FL3733B stay connected while their line is
      driven. They are then 16000 ohms by default, and otherwise 32000.
    type: boolean

  issi,cs-pull-always-on:
    description:
      The CS resistors of an IS31FL3733B stay connected while their line is
      driven. They are then 16000 ohms by default, and otherwise 32000.
    type: boolean

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 191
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

allOf:
  - $ref: issi,leds-common.yaml#
  - $ref: issi,leds-rext.yaml#
  - $ref: issi,leds-sync.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: issi,is31fl3733
    then:
      $ref: issi,leds-pulls.yaml#
      properties:
        issi,pwm-frequency-hz: false
        issi,sw-pull-always-on: false
        issi,cs-pull-always-on: false
    else:
      allOf:
        - if:
            required:
              - issi,sw-pull-always-on
          then:
            properties:
              issi,sw-pull-ohms:
                enum: [3000, 4000, 8000, 16000]
          else:
            properties:
              issi,sw-pull-ohms:
                enum: [0, 500, 32000]
        - if:
            required:
              - issi,cs-pull-always-on
          then:
            properties:
              issi,cs-pull-ohms:
                enum: [3000, 4000, 8000, 16000]
          else:
            properties:
              issi,cs-pull-ohms:
                enum: [0, 500, 32000]

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        maximum: 191
      led-sources:
        items:
          maximum: 191

examples:
  - |
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@50 {
            compatible = "issi,is31fl3733b";
            reg = <0x50>;
            #address-cells = <1>;
            #size-cells = <0>;
            issi,pwm-frequency-hz = <26700>;
            issi,cs-pull-always-on;
            issi,cs-pull-ohms = <8000>;

            led@bf {
                reg = <IS31FL3733_SW_CS(12, 16)>;
                color = <LED_COLOR_ID_BLUE>;
                function = LED_FUNCTION_STATUS;
            };
        };
    };
...
