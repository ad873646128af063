format: 1
protocol: lamp
endian: big
frames:
  standard:
    parts:
      start: 02
      station: { type: u8, role: address, range: 1..9, default: 1 }
      code: u8
      length: u8
      payload: bytes
commands:
  dim:
    code: 0x10
    section: "3.1"
    doc: Sets the brightness. It takes effect at once.
    request:
      level: { type: u8, range: 0..100, unit: "%" }
      fade:
        fields:
          curve: { type: u8, default: linear, enum: { 0: linear, 1: { name: soft, doc: Starts slowly. } } }
          time: { type: u8, scale: 0.1, unit: s, default: 0 }
    stages:
      fading: { fields: { left: u16 } }
    reply: { level: u8 }
    errata:
      - { printed: Up to 255., reason: The lamp refuses more than 100. }
    examples:
      - { origin: document, request: { level: 75 }, sent: 02 01 10 03 4B 00 00, reply: { level: 75 }, received: 02 01 10 01 4B }
  program:
    code: 0x11
    request:
      days: { type: set, width: 8 }
      steps: { type: list, item: u8, length: 2 }
      kind: u8
      colour: { tag_in: kind, choice: { 0: white, 1: { name: mixed, type: bytes, length: 3 } } }
      label: { type: text, length: 0..8 }
events:
  pressed: { code: 0x80, doc: "A key is \e[31mdown\x9B.", fields: { key: u8 } }
failures:
  refused: { code: { or: 0x40 }, fields: { reason: u8 } }
