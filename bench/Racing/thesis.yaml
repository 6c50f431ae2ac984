# The design of configs/presses.yaml on 300 order books. Its 42 tabu settings come from three searches.
name: thesis
problem: parallel-tardiness
instances:
  - generate: press
    jobs: [20, 40, 60, 80]
    machines: 2
    count: 75
algorithms:
  - solver: edd
  - solver: tabu
    neighbourhood: [adjacent, insertion, swap]
    rounds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 30, 40, 50]
