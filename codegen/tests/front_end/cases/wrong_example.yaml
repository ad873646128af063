format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  dim:
    code: 1
    request: { level: u16 }
    examples:
      - { origin: document, request: { level: 0x1234 }, sent: 02 01 02 12 34 }
  blink:
    code: 2
    request: { times: u9 }
