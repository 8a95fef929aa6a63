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

patternProperties:
  '^display(@[0-9a-f]+)?$':
    type: object
    description:
      Outputs that form a picture and are written a frame at a time. A chip has
      at most one.
    additionalProperties: false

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

    required:
      - issi,columns
      - issi,rows

  '^led@[0-9a-f]+$':
    type: object
    description: An LED on one output.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

  # Not leds-class-multicolor.yaml, which stops at multi-led@f.
  '^multi-led@[0-9a-f]+$':
    type: object
    description:
      An LED with one output for each colour. By convention its reg is its
      first output. Its led-max-microamp covers the colours that have none.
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

          led-max-microamp:
            description: The highest peak current of this colour.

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
  led:
    properties:
      reg:
        description: The output number.
        maxItems: 1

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
        $ref: common.yaml#/properties/led-pattern

      default-state:
        description: Most of these chips cannot be read, so "keep" means off.
        $ref: common.yaml#/properties/default-state

      default-brightness:
        description: The brightness that a default-state of "on" gives.
        $ref: /schemas/types.yaml#/definitions/uint32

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
