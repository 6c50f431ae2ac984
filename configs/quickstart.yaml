# Does tabu search beat the factory's rule, and which neighbourhood is worth its time?
name: quickstart
problem: parallel-tardiness
instances:
  - generate: press            # order books like those of a real print shop
    jobs: [20, 40]             # every list is an axis of the matrix
    machines: 2
    count: 12
algorithms:
  - solver: edd
  - solver: tabu
    neighbourhood: [adjacent, swap, insertion]
    rounds: [1, 5, 20, 100]
  - solver: ig
    rounds: 5
seeds: 3
compare: {baseline: edd}
