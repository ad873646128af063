format: 1
protocol: lamp
endian: big
link: { baud: 9600 }
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  types:
    code: 1
    request:
      a: int16_t
      b: s16
      c: u32le
      d: bytes[4]
      e: 0x01
      f: int
  keys:
    id: 2
    params: { a: u8 }
    response: {}
  field_keys:
    code: 3
    request:
      a: { type: u8, factor: 0.1 }
      b: { type: u8, bits: { high: { mask: 0xF0 } } }
      c: { type: u16, endian: motorola }
      d: { type: text, length: 4, encoding: ascii }
      e: { type: bytes, length: count }
      f: { type: u8, reserved: true }
      g: { type: bytes, size: 4 }
    reply: none
    reply_code: { xor: 0x80 }
