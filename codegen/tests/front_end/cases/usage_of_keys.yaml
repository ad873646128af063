format: 1
protocol: lamp
endian: big
link: { serial: 9600, timeout: 2s }
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  dim:
    code: G
    request:
      a: { type: u8, enum: [slow, fast] }
      b: { type: u8, bits: { ready: 7 } }
      c: { type: u8, when: a == 1 }
      d: { type: text, length: 4, pad: " " }
      e: { type: u8, doc: [no, text] }
      [f]: u8
    reply:
    examples:
      - { origin: derived, request: 02 01 00, sent: [02, 01, 00] }
