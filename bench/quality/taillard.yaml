name: taillard
problem: flow-shop
instances:
  - generate: taillard
    links: [blocking, buffer, no-wait]
algorithms:
  - solver: ig
    time: n*m*5ms
best-known: ../data/taillard/best_known.csv
