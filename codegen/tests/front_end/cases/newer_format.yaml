format: 2
protocol: lamp
novelty: true
