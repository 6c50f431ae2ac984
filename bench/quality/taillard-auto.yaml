# Three of each size. The generator has the instances and their best known makespans built in.
name: taillard-auto
problem: flow-shop
instances:
  - generate: taillard
    only: ["*3", "*6", "*9"]
algorithms:
  - solver: auto
    time: n*m*5ms
