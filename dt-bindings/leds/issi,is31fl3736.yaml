# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3736.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3736 12x8 matrix controller

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  A matrix of 12 SW by 8 CS lines with 8-bit PWM and three breathing engines,
  on I2C. An output's number is 8 * (SW - 1) + CS - 1, from 0 to 95. The chip
  has one current limit.

properties:
  compatible:
    const: issi,is31fl3736

  reg:
    minimum: 0x50
    maximum: 0x5f

  interrupts:
    description: INTB, the interrupt pin. Everything also works without it.
    maxItems: 1

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 95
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
        maximum: 95
      led-sources:
        items:
          maximum: 95

examples:
  - |
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@51 {
            compatible = "issi,is31fl3736";
            reg = <0x51>;
            #address-cells = <1>;
            #size-cells = <0>;
            issi,rext-ohms = <20000>;
            led-max-microamp = <20000>;

            led@5f {
                reg = <IS31FL3736_SW_CS(12, 8)>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_STATUS;
            };
        };
    };
...
