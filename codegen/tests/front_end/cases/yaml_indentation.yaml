format: 1
link:
    timeout: 5
  tcp: { port: 1 }
