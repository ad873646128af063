format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
types:
  Tree: { fields: { left: Branch } }
  Branch: { fields: { trees: { type: list, item: Tree, length: 0..2 } } }
  Same: Same
  Status: { type: u8, enum: { 0: ok } }
  Data: { type: bytes, length: 0..8, count_in: count }
  Huge: { type: list, length: 60000, item: { type: bytes, length: 100 } }
commands:
  dim:
    code: 1
    request: { tree: Tree }
    reply: Status
