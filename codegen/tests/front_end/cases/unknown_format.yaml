format: one
