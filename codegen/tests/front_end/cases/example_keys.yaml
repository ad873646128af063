format: 1
protocol: lamp
endian: little
frames:
  standard: { default: true, parts: { start: 02, station: u8, code: u8, length: u8, payload: bytes } }
  routed: { parts: { start: 03, hop: u8, code: u8, length: u8, payload: bytes } }
commands:
  dim:
    code: 1
    request: { level: u8 }
    reply: {}
    examples:
      - { request: { level: 1 }, sent: 02 00 01 01 01 }
      - { origin: derived }
      - { origin: derived, request: { level: 1 } }
      - { origin: derived, fields: {}, received: 02 00 01 00 }
      - { origin: derived, request: { levl: 1 }, sent: 02 00 01 01 1 }
      - { origin: derived, reply: { stage: queued }, received: 02 00 01 00 }
      - { origin: derived, reply: { failure: busy }, received: 02 00 01 00 }
      - { origin: derived, reply: { stage: a, failure: b }, received: 02 00 01 00 }
      - { origin: derived, reply: { failure: [busy] }, received: 02 00 01 00 }
      - { origin: derived, header: { statoin: 1 }, received: 02 01 01 00 }
      - { origin: derived, header: { station: 256 }, received: 02 00 01 00 }
      - { origin: derived, header: { hop: 1 }, received: 02 00 01 00 }
      - { origin: derived, received: 02 00 01 00, errata: [{ sent: 02, reason: Cut short. }] }
      - { origin: derived, received: 02 00 01 00, errata: [{ reason: Cut short. }] }
  reset:
    code: 2
    examples:
      - { origin: derived, received: 02 00 02 00 }
failures:
  busy: { code: 0xFF, commands: reset }
