# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is32fl3738.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS32FL3738 and IS31FL3738 6x8 matrix controllers

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  A matrix of 6 SW by 8 CS lines with 512 levels and three breathing engines,
  on I2C. An output's number is 8 * (SW - 1) + CS - 1, from 0 to 47. The chip
  has one current limit.

properties:
  compatible:
    enum:
      - issi,is31fl3738
      - issi,is32fl3738

  reg:
    enum: [0x50, 0x55, 0x5a, 0x5f]

  interrupts:
    description: INTB, the interrupt pin. Everything also works without it.
    maxItems: 1

  issi,8-bit-brightness:
    description:
      The LEDs' highest brightness is 255, not 511, and gives full light. It is
      for software that takes 255 as full on every LED.
    type: boolean

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 47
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
  - $ref: issi,leds-pulls.yaml#
  - $ref: issi,leds-rext.yaml#
  - $ref: issi,leds-sync.yaml#

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        maximum: 47
      led-sources:
        items:
          maximum: 47

examples:
  - |
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@55 {
            compatible = "issi,is32fl3738";
            reg = <0x55>;
            vcc-supply = <&vdd_5v0>;
            issi,rext-ohms = <20000>;
            issi,cs-pull-ohms = <16000>;

            display {
                issi,columns = <1>;
                issi,rows = <2>;
                color = <LED_COLOR_ID_RGB>;
                led-max-microamp = <40000>;
                issi,white-balance = <255 180 140>;
                led-sources = <0 8 16>, <24 32 40>;
            };
        };
    };
...
