format: 1
translates: vane
language: de
doc: Eine erfundene Windfahne.
messages:
  poll:
    doc: Liest die Richtung.
