format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
types:
  Level: { type: u8, rnage: 0..100 }
commands:
  dim:
    code: 1
    sektion: "3.1"
    request:
      level: Levl
      speed: uint8_t
      ramp: { type: u16, endian: litle }
      flags: { type: u8, colour: red }
    reply: Statsu
    frame: standrad
