format: 1
protocol: lamp
endian: little
frames:
  marks:
    parts:
      start: 0xAA55
      code: i8
      spare: { doc: Has no type. }
      magic: { type: text, const: far too long }
      version: { type: u8, const: 256 }
      payload: u8
      end: { doc: Has no bytes. }
  numbers:
    parts:
      start: { const: "" }
      code: u64
      length: { type: u8, over: code }
      payload: { type: bytes, pad: 0 }
  late_length: { parts: { payload: { length: 4 }, length: u8 } }
  late_start: { parts: { code: u8, start: 02, payload: bytes } }
  after_end: { parts: { payload: bytes, end: 03, code: u8 } }
  late_prefix: { parts: { code: u8, payload: { type: text, prefix: A } } }
  long_prefix: { parts: { payload: { type: text, prefix: ABC, length: 2 } } }
  text_pad: { parts: { payload: { type: text, length: 4, pad: 0 } } }
  no_room: { parts: { length: { type: u8, offset: -300 }, payload: bytes } }
  overpromised: { parts: { length: u8, payload: { type: bytes, length: 0..300 } } }
  codeless: { reply_code: { add: 1 }, parts: { length: u8, payload: bytes } }
