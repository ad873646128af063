format: 1
translates: seeded-answers
language: de
fixed_errata: [The line runs at 9000 baud.]
messages:
  print:
    doc: Druckt ein Etikett.
