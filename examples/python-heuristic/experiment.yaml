name: python-heuristic
problem: flow-shop
instances:
  - generate: taillard
    jobs: 20
    machines: 5
algorithms:
  - solver: tabu
  - name: palmer
    solver: command
    command: python3 solve.py {instance} {seed} {noise}
    files: [solve.py]
    noise: [0.1, 0.4]
seeds: 2
compare: {baseline: tabu}
