# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3732.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3732 and IS31FL3731 144-LED matrix controllers

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  Two charlieplexed matrices of 72 LEDs with 8-bit PWM and eight frames of
  memory, on I2C. An output's number is its PWM register minus 0x24, from 0 to
  143. The chip has one current limit, which on the IS31FL3731 only the
  resistor sets. The IS31FL3731 has no SYNC pin.

properties:
  compatible:
    enum:
      - issi,is31fl3731
      - issi,is31fl3732

  reg:
    maxItems: 1

  interrupts:
    description: INTB, the interrupt pin. Everything also works without it.
    maxItems: 1

  issi,deghost:
    description: Turn on the IS31FL3731's circuit against the glow of dark LEDs.
    type: boolean

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 143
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
            const: issi,is31fl3731
    then:
      properties:
        reg:
          minimum: 0x74
          maximum: 0x77
        issi,sync-role: false
    else:
      properties:
        reg:
          minimum: 0x50
          maximum: 0x5f
        issi,deghost: false

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        maximum: 143
      led-sources:
        items:
          maximum: 143

examples:
  - |
    #include <dt-bindings/interrupt-controller/irq.h>
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@50 {
            compatible = "issi,is31fl3732";
            reg = <0x50>;
            interrupts = <17 IRQ_TYPE_EDGE_FALLING>;
            issi,sync-role = "leader";
            issi,sync-followers = <&right_half>;

            display {
                issi,columns = <16>;
                issi,rows = <9>;
            };
        };

        right_half: led-controller@51 {
            compatible = "issi,is31fl3732";
            reg = <0x51>;
            issi,sync-role = "follower";

            display {
                issi,columns = <2>;
                issi,rows = <2>;
                led-sources = <IS31FL3732_CA(1, 1) IS31FL3732_CB(1, 1)>,
                              <IS31FL3732_CA(2, 1) ISSI_NO_LED>;
            };
        };
    };
...
