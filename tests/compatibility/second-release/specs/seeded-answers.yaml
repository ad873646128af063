format: 1
protocol: seeded-answers
doc: A label printer whose stages and failure each have a seed of their own.
errata:
  - { printed: The line runs at 9000 baud., reason: The table of settings says 9600. }
endian: big
link:
  serial: { baud: 9600, parity: none }
  dtr: on
  rts: off

frames:
  standard:
    default: true
    parts:
      start: 02
      code: u8
      length: u8
      payload: bytes
      parity: { algorithm: xor8, over: code..payload, seed: last }
  alarm:
    from: device
    parts:
      start: 15
      code: u8
      length: u8
      payload: bytes
      parity: { algorithm: xor8, over: code..payload, seed: last }

stages:
  queued: { code: 0x06, seed: 0x11, extensible: true, fields: { job: u8 } }

commands:
  print:
    code: 0x10
    seed: 0x22
    doc: Prints a label.
    request:
      label: { type: text, length: 0..8, encoding: utf8 }
    stages:
      started: { code: 0x07, seed: 0x33 }
    reply: {}
    examples:
      - { origin: derived, request: { label: é }, sent: 02 10 02 C3 A9 5A, received: 02 10 00 32 }
      - { origin: derived, decode_only: true, reply: { stage: queued, job: 5 }, received: 02 06 02 05 EE FE }
      - { origin: derived, reply: { stage: started }, received: 02 07 00 34 }

failures:
  jammed:
    code: 0x7F
    frame: alarm
    seed: 0x44
    fields: { roller: u8 }
    examples:
      - { origin: derived, fields: { roller: 3 }, received: 15 7F 01 03 39 }
