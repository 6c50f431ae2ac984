# Twelve tabu searches on 300 order books, on which races are replayed.
name: presses
problem: parallel-tardiness
instances:
  - generate: press
    jobs: [20, 40, 60]
    machines: 2
    count: 100
algorithms:
  - solver: tabu
    neighbourhood: [adjacent, swap, insertion]
    memory: precedence
    tenure: [4, 8, 16, 32]
    rounds: 200
