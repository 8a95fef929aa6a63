# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,is31fl3189.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ISSI IS31FL3189 10-channel LED controller

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  Ten current sinks on SPI, with an audio input. OUTn is output n, from 0 to 9.
  OUT0 to OUT2 and OUT7 to OUT9 have 8-bit PWM; OUT3 to OUT6 are on or off.
  Each of these three groups has one current limit, by default 17.5 mA with PWM
  and 11 mA without.

properties:
  compatible:
    const: issi,is31fl3189

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 1000000

  issi,rext-ohms:
    description: The resistor that sets the current in the audio modes.
    minimum: 1

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    properties:
      led-sources:
        items:
          minimum: 0
          anyOf:
            - maximum: 9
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
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

$defs:
  output:
    properties:
      reg:
        maximum: 9
      led-sources:
        items:
          maximum: 9

examples:
  - |
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/issi-leds.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "issi,is31fl3189";
            reg = <0>;
            spi-max-frequency = <1000000>;
            #address-cells = <1>;
            #size-cells = <0>;

            multi-led@0 {
                reg = <IS31FL3189_OUT(0)>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                led-max-microamp = <30000>;
                #address-cells = <1>;
                #size-cells = <0>;

                led@0 {
                    reg = <IS31FL3189_OUT(0)>;
                    color = <LED_COLOR_ID_RED>;
                };

                led@1 {
                    reg = <IS31FL3189_OUT(1)>;
                    color = <LED_COLOR_ID_GREEN>;
                };

                led@2 {
                    reg = <IS31FL3189_OUT(2)>;
                    color = <LED_COLOR_ID_BLUE>;
                };
            };

            led@7 {
                reg = <IS31FL3189_OUT(7)>;
                function = LED_FUNCTION_STANDBY;
                linux,default-trigger = "breath";
            };
        };
    };
...
