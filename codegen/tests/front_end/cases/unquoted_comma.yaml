format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  dim:
    code: 1
    request:
      level: { type: u8, doc: The level, in percent, of the lamp }
      speed: { type: u8, range: 0..8, 12 }
