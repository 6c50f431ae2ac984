# The full matrix of configs/race.yaml, on which races are replayed.
name: flow-shop
problem: flow-shop
instances:
  - generate: uniform
    jobs: [20, 40, 60]
    machines: [5, 10]
    count: 50
algorithms:
  - solver: tabu
    neighbourhood: [swap, insertion, blocks]
    tenure: [4, 8, 16, 32]
    rounds: 200
