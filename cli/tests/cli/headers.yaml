format: 1
protocol: gauge
endian: big
frames:
  standard:
    parts:
      start: 02
      station: { type: u16, digits: bcd, role: address, range: 1..999, default: 1, broadcast: 9999, wildcard: { byte: 0xAA } }
      options: { type: u8, bits: { urgent: { bit: 0, type: bool } } }
      code: u8
      length: u8
      payload: bytes
commands:
  read_levels:
    code: 0x10
    read_only: true
    request: { count: u8 }
    reply:
      levels:
        type: list
        count_in: request.count
        length: 0..8
        item: { type: u8, scale: 0.5, unit: m, special: { 0xFF: unknown } }
