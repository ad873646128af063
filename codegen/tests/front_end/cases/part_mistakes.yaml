format: 1
protocol: lamp
endian: big
frames:
  standard:
    parts:
      start: { type: u8, const: 0x02 }
      version: 01
      station: { type: u8, role: address, wildcard: { byte: 0xAA, bits: 4 } }
      code: text
      control: { type: u8, bits: { length: { bits: 3..0 } } }
      payload: bytes
      sum: { algorithm: sum8, over: length..payload }
      lrc: { algorithm: lrc, over: payload }
      crc: { algorithm: CRC-16/XMODEM, init: 0xFFFF, over: payload }
      parity: { algorithm: xor8, over: code-payload }
      end: "\r\n"
