# yaml-language-server: $schema=../schema.json
format: 1
protocol: xbee-escaped
doc: A selection of the frames of Digi XBee Zigbee radios in API mode 2, which escapes four bytes after the start.
source: { vendor: Digi, title: XBee API frames }
endian: big
link:
  serial: { baud: 9600 }

frames:
  numbered:
    default: true
    doc: A request, or the reply that repeats its frame ID.
    reply_code: { or: 0x80 }
    parts:
      start: 7E
      length: { type: u16, over: code..payload }
      code: u8
      frame_id: { type: u8, range: 1..255, default: 1, role: sequence, doc: 0 would ask for no reply. }
      payload: bytes
      checksum: { algorithm: sum8, complement: ones, over: code..payload }
    escape: &escape
      method: replace
      table: { 7E: 7D 5E, 7D: 7D 5D, 11: 7D 31, 13: 7D 33 }
  unnumbered:
    from: device
    doc: An event.
    parts:
      start: 7E
      length: { type: u16, over: code..payload }
      code: u8
      payload: bytes
      checksum: { algorithm: sum8, complement: ones, over: code..payload }
    escape: *escape

types:
  Address64: { type: u64, doc: The radio's serial number. }
  Address16: { type: u16, default: 0xFFFE, doc: "The radio's network address, or 0xFFFE if it is not known." }
  Mnemonic: { type: text, length: 2 }
  AtStatus: { type: u8, enum: { 0: ok, 1: error, 2: invalid_command, 3: invalid_parameter, 4: not_delivered } }
  Data: { type: bytes, length: 0..255 }

commands:
  at_command:
    code: 0x08
    doc: Sets a parameter of the local radio, or reads it if no value is given.
    request: { command: Mnemonic, parameter: Data }
    reply: { command: Mnemonic, status: AtStatus, data: Data }
    examples:
      - origin: derived
        header: { frame_id: 0x11 }
        request: { command: ID, parameter: 7E 21 }
        sent: 7E 00 06 08 7D 31 49 44 7D 5E 21 BA
        reply: { command: ID, status: invalid_parameter }
        received: 7E 00 05 88 7D 31 49 44 03 D6
      - origin: derived
        header: { frame_id: 0xE2 }
        request: { command: MY }
        sent: 7E 00 04 08 E2 4D 59 6F
        reply: { command: MY, status: ok, data: 4C 26 }
        received: 7E 00 07 88 E2 4D 59 00 4C 26 7D 5D

  read_firmware_version:
    code: 0x09
    reply_code: 0x88
    read_only: true
    doc: Reads the parameter VR with the frame for queued commands, which applies no pending change.
    request:
      command: { type: text, const: VR }
    reply:
      command: { type: text, const: VR }
      status: AtStatus
      version: { type: u16, optional: true, doc: It is absent unless the status is ok. }
    examples:
      - origin: derived
        sent: 7E 00 04 09 01 56 52 4D
        reply: { status: ok, version: 0x405F }
        received: 7E 00 07 88 01 56 52 00 40 5F 2F

  remote_at_command:
    code: 0x17
    doc: Sets or reads a parameter of another radio.
    request: { address64: Address64, address16: Address16, options: u8, command: Mnemonic, parameter: Data }
    reply: { address64: Address64, address16: Address16, command: Mnemonic, status: AtStatus, data: Data }
    examples:
      - origin: derived
        header: { frame_id: 0x27 }
        request: { address64: 0x0013A20012345678, options: 2, command: D1, parameter: 05 06 }
        sent: 7E 00 7D 31 17 27 00 7D 33 A2 00 12 34 56 78 FF FE 02 44 31 05 06 79
        reply: { address64: 0x0013A20012345678, address16: 0x7D21, command: D1, status: error, data: 09 0A }
        received: 7E 00 7D 31 97 27 00 7D 33 A2 00 12 34 56 78 7D 5D 21 44 31 01 09 0A 51

  transmit:
    code: 0x10
    reply_code: 0x8B
    doc: Sends data to another radio. The reply says how it fared.
    request:
      address64: Address64
      address16: Address16
      radius: { type: u8, default: 0, doc: "The most hops of a broadcast, or 0 for the network's limit." }
      options: { type: u8, default: 0 }
      data: Data
    reply:
      address16: Address16
      retries: u8
      delivery: { type: u8, enum: { 0x00: delivered, 0x21: not_acknowledged, 0x24: no_address, 0x25: no_route } }
      discovery: { type: u8, enum: { 0: none, 1: address, 2: route, 3: address_and_route } }
    examples:
      - origin: derived
        header: { frame_id: 0x7D }
        request: { address64: 0x0013A20012345678, address16: 0x4C26, radius: 3, options: 0x20, data: 48 69 21 }
        sent: 7E 00 7D 31 10 7D 5D 00 7D 33 A2 00 12 34 56 78 4C 26 03 20 48 69 21 42
        reply: { address16: 0x4C26, retries: 4, delivery: no_route, discovery: route }
        received: 7E 00 07 8B 7D 5D 4C 26 04 25 02 5A

events:
  received:
    code: 0x90
    frame: unnumbered
    doc: Data from another radio.
    fields: { address64: Address64, address16: Address16, options: u8, data: Data }
    examples:
      - origin: derived
        fields: { address64: 0x0013A20012345678, address16: 0x4C26, options: 0x41, data: 7E 7D 11 13 20 }
        received: 7E 00 7D 31 90 00 7D 33 A2 00 12 34 56 78 4C 26 41 7D 5E 7D 5D 7D 31 7D 33 20 B4

  modem_status:
    code: 0x8A
    frame: unnumbered
    doc: The radio's state has changed.
    fields:
      status:
        type: u8
        enum: { 0: hardware_reset, 1: watchdog_reset, 2: joined, 3: left, 6: coordinator_started }
    examples:
      - origin: derived
        fields: { status: joined }
        received: 7E 00 02 8A 02 73
      - origin: derived
        doc: A status that is not listed, and whose checksum equals the start byte.
        fields: { status: 0xF7 }
        received: 7E 00 02 8A F7 7D 5E

  io_sample:
    code: 0x92
    frame: unnumbered
    doc: The inputs of another radio.
    fields:
      address64: Address64
      address16: Address16
      options: u8
      samples: u8
      digital_mask: { type: u16, doc: One bit for each digital input that is sampled. }
      analog_mask: { type: u8, doc: One bit for each analog input that is sampled. }
      digital: { type: u16, unless: { digital_mask: 0 } }
      analog: { type: list, item: u16, length: 0..8, mask_in: analog_mask }
    examples:
      - origin: derived
        fields:
          address64: 0x0013A20012345678
          address16: 0x4C26
          options: 2
          samples: 1
          digital_mask: 0x0C18
          analog_mask: 0x85
          digital: 0x0408
          analog: [0x0123, 0x0234, 0x0345]
        received: 7E 00 18 92 00 7D 33 A2 00 12 34 56 78 4C 26 02 01 0C 18 85 04 08 01 23 02 34 03 45 D8
      - origin: derived
        fields:
          address64: 0x0013A20012345678
          address16: 0x4C26
          options: 2
          samples: 1
          digital_mask: 0
          analog_mask: 0x08
          analog: [0x0321]
        received: 7E 00 12 92 00 7D 33 A2 00 12 34 56 78 4C 26 02 01 00 00 08 03 21 03

  route_record:
    code: 0xA1
    frame: unnumbered
    doc: The route that a frame from another radio took.
    fields:
      address64: Address64
      address16: Address16
      options: u8
      count: u8
      hops: { type: list, item: u16, length: 0..40, count_in: count }
    examples:
      - origin: derived
        fields: { address64: 0x0013A20012345678, address16: 0x4C26, options: 1, hops: [0xA1B2, 0xC3D4] }
        received: 7E 00 7D 31 A1 00 7D 33 A2 00 12 34 56 78 4C 26 01 02 A1 B2 C3 D4 36
