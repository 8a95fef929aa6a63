# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3730.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3730 on/off matrix controller

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  Two matrices of LEDs that are on or off, with one brightness for all, on I2C.
  An output's number is 88 * (matrix - 1) + 8 * (C - 1) + R - 1, from 0 to 175,
  and its R and C lines must exist with the given issi,matrix-columns. A matrix
  with no output in use is not driven. The chip has one current limit, by
  default 40 mA, and needs no resistor.

properties:
  compatible:
    const: issi,is31fl3730

  reg:
    minimum: 0x60
    maximum: 0x63

  issi,matrix-columns:
    description: The number of C lines. There are 16 minus this many R lines.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 8
    maximum: 11
    default: 8

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 175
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

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        maximum: 175
      led-sources:
        items:
          maximum: 175

examples:
  - |
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@60 {
            compatible = "issi,is31fl3730";
            reg = <0x60>;
            issi,matrix-columns = <11>;
            led-max-microamp = <35000>;

            display {
                issi,columns = <2>;
                issi,rows = <1>;
                led-sources = <IS31FL3730_C_R(1, 11, 5) IS31FL3730_C_R(2, 1, 1)>;
            };
        };
    };
...
