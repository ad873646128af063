format: 1
protocol: lamp
endian: big
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes, crc8: u8, check_mode: { type: u8, default: 0 } }
commands:
  dim:
    code: 0x10
    dangerous: false
    request:
      info: { type: u8, bits: { level: { bits: 3 } } }
    reply: {}
    reply_code: +1
    examples:
      - { origin: derived, request: { level: 1 }, sent: 02 10 01 08 00 00, received: 02 01 00 00 00 }
