format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
include: other.yaml
commands:
  dim:
    code: 1
    broadcast: 0
    request:
      a: varint
      b: decimal
      c: { type: u32, endian: word_swapped }
      d: { type: u16, sign: magnitude }
      e: { type: u8, if: a > 3 }
      f: { type: text, length: 4, encoding: utf16 }
      g: { <<: { type: u8 } }
