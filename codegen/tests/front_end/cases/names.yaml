format: 1
protocol: My Lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
types:
  level: u8
  SetMode: { fields: { x: u8 } }
commands:
  SetLevel: { code: 1 }
  set_mode: { code: 2 }
  request: { code: 3 }
  blink:
    code: 4
    request: { 2nd: u8, n2nd: u8, größe: u8 }
    reply: { stage: u8 }
  a_name_that_goes_on_and_on_and_on_and_on_and_on_and_on_and_on_and_on_and_on_and_on_and_on_and_on_and_on: { code: 5 }
  fade: { code: 7 }
events:
  fade: { code: 6 }
