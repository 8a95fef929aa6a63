# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/issi,leds-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of ISSI LED controllers

maintainers:
  - Linuxled maintainers <maintainers@users.noreply.linuxled.example>

description: |
  Each output of a controller has a number, which the controller's own binding
  defines and dt-bindings/leds/issi-leds.h derives from pin names. An output
  belongs to at most one LED, colour of a multicolor LED or pixel of the
  display. Unused outputs stay off. At least one child must be enabled.

properties:
  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  powerdown-gpios:
    description: SDB, the shutdown pin. A low level shuts the chip down.
    maxItems: 1

  vcc-supply:
    description: Power for the chip and its LEDs.

  led-max-microamp:
    description:
      The highest peak current of every output that has no limit of its own.

  issi,max-total-microamp:
    description:
      What the supply can give to the LEDs. It limits the sum of their average
      currents, by the datasheet's formula and duty cycle. A picture that would
      draw more is dimmed as a whole. The chip's dimmest setting must keep it.
    minimum: 1

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    description:
      Outputs that form a picture and are written a frame at a time. A chip has
      at most one. With a function, such as LED_FUNCTION_KBD_BACKLIGHT, it is
      also one LED, whose brightness scales the whole picture.
    $ref: '#/$defs/light'
    unevaluatedProperties: false

    properties:
      reg:
        description: Only matches a unit address; it has no other meaning.
        maxItems: 1

      label:
        description: The display's name. By default it has the chip's.

      rotation:
        description:
          How far the board is turned, counter-clockwise, in degrees. The other
          properties describe it unturned; frames are as the viewer sees them.
        $ref: /schemas/types.yaml#/definitions/uint32
        enum: [0, 90, 180, 270]
        default: 0

      issi,columns:
        description: Width in pixels.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1

      issi,rows:
        description: Height in pixels.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1

      issi,digit-columns:
        description:
          The display is a row of separate digits, each this many columns wide.
          It must divide issi,columns. A display whose digits have columns with
          no LED between them does not need this property.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1

      color:
        description:
          With LED_COLOR_ID_RGB a pixel takes three outputs, in the order red,
          green, blue. Otherwise it takes one.
        $ref: common.yaml#/properties/color

      led-sources:
        description:
          The outputs of every pixel, row by row from the top left, with
          ISSI_NO_LED for a position that has no LED. By default they count up
          from the first output of the chip.

      led-max-microamp:
        description: The highest peak current of every pixel.

      issi,white-balance:
        description:
          The share of its light that each colour of an RGB display gives.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        items:
          - description: Red
            minimum: 1
            maximum: 255
          - description: Green
            minimum: 1
            maximum: 255
          - description: Blue
            minimum: 1
            maximum: 255

    required:
      - issi,columns
      - issi,rows

    dependencies:
      function-enumerator: [function]
      linux,default-trigger: [function]
      trigger-sources: [function]
      led-pattern: [function]
      default-state: [function]
      default-brightness: [function]

    allOf:
      - if:
          required:
            - issi,white-balance
        then:
          properties:
            color:
              const: 9
          required:
            - color

  '^led@[0-9a-f]+$':
    type: object
    description: An LED of one colour.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      led-sources:
        description:
          All the outputs that show its brightness, reg among them. A current
          limit applies to each.

  # Not leds-class-multicolor.yaml, which stops at multi-led@f.
  '^multi-led@[0-9a-f]+$':
    type: object
    description:
      An LED with a child for each colour. By convention its reg is its first
      output. Its led-max-microamp covers the colours that have none.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

      color:
        description: LED_COLOR_ID_MULTI or LED_COLOR_ID_RGB.
        enum: [8, 9]

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object
        description: One colour.
        additionalProperties: false

        properties:
          reg:
            maxItems: 1

          color:
            $ref: common.yaml#/properties/color

          led-sources:
            description:
              All the outputs that show this colour, reg among them, such as the
              red of every key of a keyboard.

          default-intensity:
            description:
              The colour's intensity at first. By default, and at most, it is
              the LED's highest brightness.
            $ref: /schemas/types.yaml#/definitions/uint32

          led-max-microamp:
            description: The highest peak current of each of its outputs.

        required:
          - reg
          - color

    required:
      - '#address-cells'
      - '#size-cells'
      - color

additionalProperties: true

$defs:
  # Single properties of common.yaml, because its list of triggers is closed.
  light:
    properties:
      label:
        $ref: common.yaml#/properties/label

      color:
        $ref: common.yaml#/properties/color

      function:
        $ref: common.yaml#/properties/function

      function-enumerator:
        $ref: common.yaml#/properties/function-enumerator

      linux,default-trigger:
        anyOf:
          - $ref: common.yaml#/properties/linux,default-trigger
          - enum: [breath, oneshot]

      trigger-sources:
        $ref: common.yaml#/properties/trigger-sources

      led-pattern:
        description:
          With the trigger "breath", four pairs of a brightness and a time in
          milliseconds, 0 RISE PEAK HOLD PEAK FALL 0 OFF, beginning with any.
        $ref: common.yaml#/properties/led-pattern

      default-state:
        description:
          With "on", an LED that the bootloader has lit stays lit throughout.
          "keep" needs an IS31FL3741 or IS31FL3743A, whose light can be read.
          On the other chips it means "off".
        $ref: common.yaml#/properties/default-state

      default-brightness:
        description:
          The brightness that a default-state of "on" gives, and with which a
          default trigger of "breath" or "timer" starts.
        $ref: /schemas/types.yaml#/definitions/uint32

  led:
    $ref: '#/$defs/light'

    properties:
      reg:
        description: The output number.
        maxItems: 1

      max-brightness:
        $ref: common.yaml#/properties/max-brightness

      led-max-microamp:
        description:
          The highest peak current. The chip uses the nearest setting that is
          not above it. Outputs that share a setting get their lowest limit.

      retain-state-suspended:
        description: The LED stays lit while the system is suspended.
        type: boolean

      retain-state-shutdown:
        $ref: common.yaml#/properties/retain-state-shutdown

    required:
      - reg
