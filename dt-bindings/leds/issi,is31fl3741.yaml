# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3741.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3741 and IS31FL3741A 9x39 matrix controllers

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  A matrix of 9 SW by 39 CS lines with 8-bit PWM, on I2C. An output's number is
  39 * (SW - 1) + CS - 1, from 0 to 350. Each output has its own current limit.
  issi,rext-ohms is the resistor on ISET.

properties:
  compatible:
    enum:
      - issi,is31fl3741
      - issi,is31fl3741a

  reg:
    minimum: 0x30
    maximum: 0x33

  interrupts:
    description: INTB, the interrupt pin. Everything also works without it.
    maxItems: 1

  issi,scan-lines:
    description:
      How many SW lines the chip lights in turn, or 0 to use the CS lines as
      plain current sinks. By default, up to the highest in use and at least 2.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 2, 3, 4, 5, 6, 7, 8, 9]

  issi,high-logic-levels:
    description: Input thresholds are 2.4 V and 0.6 V, not 1.4 V and 0.4 V.
    type: boolean

  issi,pwm-frequency-hz:
    description: The PWM frequency of an IS31FL3741A.
    enum: [900, 1800, 3600, 29000]
    default: 29000

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 350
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
  - if:
      properties:
        compatible:
          contains:
            const: issi,is31fl3741
    then:
      properties:
        issi,pwm-frequency-hz: false

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        maximum: 350
      led-sources:
        items:
          maximum: 350

examples:
  - |
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@30 {
            compatible = "issi,is31fl3741a";
            reg = <0x30>;
            issi,rext-ohms = <2200>;
            led-max-microamp = <38000>;
            issi,pwm-frequency-hz = <3600>;

            display {
                label = "door";
                rotation = <90>;
                issi,columns = <13>;
                issi,rows = <9>;
                color = <LED_COLOR_ID_RGB>;
            };
        };
    };
...
