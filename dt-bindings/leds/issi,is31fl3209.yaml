# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3209.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3209 18-channel LED controller

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  Eighteen current sinks with 8-bit PWM on I2C. OUTn is output n, from 1 to 18.
  Each output has its own current limit.

properties:
  compatible:
    const: issi,is31fl3209

  reg:
    minimum: 0x6c
    maximum: 0x6f

  issi,pwm-frequency-hz:
    description: The PWM frequency of all outputs.
    enum: [3450, 23000]
    default: 23000

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 1
          anyOf:
            - maximum: 18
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

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        minimum: 1
        maximum: 18
      led-sources:
        items:
          minimum: 1
          maximum: 18

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@6c {
            compatible = "issi,is31fl3209";
            reg = <0x6c>;
            #address-cells = <1>;
            #size-cells = <0>;
            powerdown-gpios = <&gpio 4 GPIO_ACTIVE_LOW>;
            issi,rext-ohms = <3300>;
            issi,pwm-frequency-hz = <3450>;

            led@12 {
                reg = <IS31FL3209_OUT(18)>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_HEARTBEAT;
                linux,default-trigger = "heartbeat";
                led-max-microamp = <20000>;
            };
        };
    };
...
