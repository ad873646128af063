format: 1
protocol: lamp
endian: big
frames:
  seven_bits:
    parts: { start: F0, code: u8, payload: { type: bytes, range: 0..0x7F }, end: F7 }
  printable:
    parts: { start: 02, code: u8, length: u8, payload: text }
  line:
    parts: { start: 3A, code: u8, payload: bytes, end: 0A }
commands:
  high_bit:
    code: 1
    frame: seven_bits
    request: { channel: u8, levels: { type: list, item: u8, length: 2 } }
    examples: [{ origin: derived, request: { channel: 1, levels: [2, 200] }, sent: F0 01 01 02 48 F7 }]
  control_character:
    code: 2
    frame: printable
    request: { letter: u8, name: { type: text, length: 2 } }
    examples: [{ origin: derived, request: { letter: 0x41, name: "a\t" }, sent: 02 02 03 41 61 20 }]
  early_end:
    code: 3
    frame: line
    request: { first: u8, second: u8 }
    examples: [{ origin: derived, request: { first: 1, second: 10 }, sent: 3A 03 01 0B 0A }]
