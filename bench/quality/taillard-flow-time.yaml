# Every fifth instance.
name: taillard-flow-time
problem: flow-shop
instances:
  - generate: taillard
    objective: flow-time
    only: ["*5", "*0"]
algorithms:
  - solver: auto
    time: 10s
best-known:
  files: ../data/flowshop-flowtime/best_known.csv
  for: {objective: flow-time}
