format: 1
protocol: vane
doc: A made-up wind vane that uses the keys of a CAN protocol.
endian: big

frames:
  question:
    from: host
    remote: true
    parts:
      identifier:
        type: standard_id
        bits:
          code: { bits: 10..7 }
          node: { bits: 6..0, range: 1..127, default: 1, role: address }
      payload: bytes
  answer:
    from: device
    parts:
      identifier: { type: standard_id, bits: { code: { bits: 10..7 }, node: { bits: 6..0 } } }
      payload: bytes

commands:
  poll:
    code: 14
    reply_code: 3
    reply: { angle: u16 }
    examples:
      - { origin: derived, header: { node: 5 }, sent: 705#R, reply: { angle: 300 }, received: 185#012C }
